package sqlitejsonb

import (
	"database/sql/driver"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/host"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// bound returns the arguments to give go-sqlite3. A []byte that is JSON text, where JSON is expected,
// must not be bound as it is: SQLite would take the bytes 4567 for the JSONB blob of 567.
func bound(t *host.Translation, args []driver.NamedValue) []driver.NamedValue {
	args = asPostgresHasThem(t.Parameters, args)
	copied := false
	for i, arg := range args {
		bytes, isBytes := arg.Value.([]byte)
		if !isBytes {
			continue
		}
		at := slices.IndexFunc(t.JSONParameters, func(p check.JSONParameter) bool {
			return arg.Name == "" && p.Number == arg.Ordinal || arg.Name != "" && p.Name == arg.Name
		})
		if at < 0 {
			continue
		}
		text := string(bytes)
		if _, err := jsonb.Parse(text); err != nil {
			continue
		}
		if !copied {
			args, copied = slices.Clone(args), true
		}
		args[i].Value = text
		if t.JSONParameters[at].TextIsString {
			args[i].Value = []byte(text + padding(text))
		}
	}
	return args
}

// asPostgresHasThem converts each argument for its parameter's type under postgres18, as lib/pq does.
// For instance, true becomes the text 'true' unless the parameter is a boolean.
func asPostgresHasThem(parameters []check.TypedParameter, args []driver.NamedValue) []driver.NamedValue {
	if len(parameters) == 0 {
		return args
	}
	args = slices.Clone(args)
	for _, p := range parameters {
		isFor := func(arg driver.NamedValue) bool {
			return arg.Name == "" && p.Number == arg.Ordinal || arg.Name != "" && p.Name == arg.Name
		}
		at := p.Number - 1 // without a search, as a long VALUES has thousands
		if at >= len(args) || !isFor(args[at]) {
			at = slices.IndexFunc(args, isFor)
		}
		if at >= 0 {
			args[at].Value = spelledFor(p.Type, args[at].Value)
		}
	}
	return args
}

func spelledFor(t builtin.Type, value driver.Value) driver.Value {
	switch value := value.(type) {
	case []byte:
		if value != nil && t != builtin.Blob && !t.IsJSON() {
			return string(value)
		}
	case string:
		if t == builtin.Blob {
			return []byte(value)
		}
	case bool:
		if t != builtin.Boolean {
			return strconv.FormatBool(value)
		}
	case int64:
		if t == builtin.Text {
			return strconv.FormatInt(value, 10)
		}
	case float64:
		if t.Family != sqltype.Float || math.IsNaN(value) {
			return textOf(value)
		}
	case time.Time:
		return timestampText(value)
	}
	return value
}

// timestampText writes a time with its zone's offset, which has seconds in the local mean times of old dates.
// Go's layout for those misplaces the sign of an offset under a minute.
func timestampText(t time.Time) string {
	_, offset := t.Zone()
	if offset%60 == 0 {
		return t.Format(time.DateTime + ".999999999Z07:00")
	}
	sign := '+'
	if offset < 0 {
		sign, offset = '-', -offset
	}
	return fmt.Sprintf("%s%c%02d:%02d:%02d", t.Format(time.DateTime+".999999999"), sign, offset/3600, offset/60%60, offset%60)
}

// withOffsetsInMinutes keeps the instant of each time that go-sqlite3 is to write. That drops the seconds of an
// offset, which SQLite could not read. So the offset is rounded up first, which keeps midnight on its day.
func withOffsetsInMinutes(args []driver.NamedValue) []driver.NamedValue {
	copied := false
	for i, arg := range args {
		t, isTime := arg.Value.(time.Time)
		if !isTime {
			continue
		}
		name, offset := t.Zone()
		if offset%60 == 0 {
			continue
		}
		if !copied {
			args, copied = slices.Clone(args), true
		}
		args[i].Value = t.In(time.FixedZone(name, 60*int(math.Ceil(float64(offset)/60))))
	}
	return args
}

// padding returns a space if the bytes of a JSON text would also be a JSONB blob. A blob's first
// byte gives its length, so with one byte more they no longer are.
func padding(text string) string {
	if int(text[0]>>4) == len(text)-1 {
		return " "
	}
	return ""
}
