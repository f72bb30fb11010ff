package zone

import (
	"testing"
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

func TestNamed(t *testing.T) {
	july := time.Date(2024, 7, 1, 0, 0, 0, 0, time.UTC)
	for name, want := range map[string]string{
		"EUROPE/PARIS": "+02:00", "america/port-au-prince": "-04:00", "us/eastern": "-04:00", "etc/gmt+5": "-05:00",
		"CET": "+01:00", "pst": "-08:00", "UTC+3": "-03:00", "-05:30": "+05:30", "<+03>-3": "+03:00",
		"": "22023", "Local": "22023", "../UTC": "22023", "+0530": "22023", "MSK": "0A000", "CET-1CEST": "0A000",
	} {
		zone, err := Named(name)
		got := string(sqlstate.Of(err))
		if err == nil {
			got = july.In(zone).Format("-07:00")
		}
		if got != want {
			t.Errorf("%q: got %s, want %s", name, got, want)
		}
	}
}
