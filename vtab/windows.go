package vtab

import (
	"math"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/interval"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// jsonb_tumble_start(time, seconds) and jsonb_tumble_end(time, seconds) bound the window that a time is in.
//
//	SELECT jsonb_tumble_start('2024-01-31T10:07:30Z', 300);  -- 2024-01-31 10:05:00
var tumbleStart, tumbleEnd = tumble("jsonb_tumble_start", 0), tumble("jsonb_tumble_end", 1)

func tumble(name string, windowsAhead int64) scalarFunction {
	return scalarFunction{signatureNamed(name), pure, func(w *workspace, args []bridge.Value, result *bridge.Result) error {
		if anyNull(args) {
			return nil
		}
		size := int64(math.Round(numberOf(&args[1]) * 1e6))
		if size < 1 || size > interval.Longest.Microseconds() {
			return sqlstate.InvalidParameter.Errorf("a window must be from a microsecond to 100 years long")
		}
		at, err := w.times.read(&args[0])
		result.SetText(w.times.format(at-(at%size+size)%size+windowsAhead*size), 0)
		return err
	}}
}

func numberOf(arg *bridge.Value) float64 {
	switch arg.Kind() {
	case bridge.Integer:
		return float64(arg.Int())
	case bridge.Real:
		return arg.Float()
	}
	return 0
}

// jsonb_stream_time(time) is an event time in microseconds since 1970. It refuses NULL.
var eventTime = scalarFunction{signature{Name: "jsonb_stream_time", Args: []string{"time"}}, pure, func(w *workspace, args []bridge.Value, result *bridge.Result) error {
	at, err := w.times.read(&args[0])
	result.Value.SetInt(at)
	return err
}}

// timeMemo remembers the last time read and the last written, since every element of an event has the same.
type timeMemo struct {
	readText, writtenText string
	readTime, writtenTime int64
}

func (m *timeMemo) read(arg *bridge.Value) (int64, error) {
	switch {
	case arg.Kind() == bridge.Integer || arg.Kind() == bridge.Real:
		return interval.FromSeconds(numberOf(arg))
	case arg.Kind() != bridge.Text:
		return 0, sqlstate.InvalidDatetimeFormat.Errorf("an event time cannot be NULL or a blob; use ISO text or Unix seconds")
	case arg.Bytes() != m.readText || m.readText == "":
		at, err := interval.ParseTime(arg.Bytes())
		if err != nil {
			return 0, err
		}
		m.readText, m.readTime = strings.Clone(arg.Bytes()), at
	}
	return m.readTime, nil
}

func (m *timeMemo) format(at int64) string {
	if at != m.writtenTime || m.writtenText == "" {
		m.writtenText, m.writtenTime = interval.FormatTime(at), at
	}
	return m.writtenText
}
