package sqlitejsonb

import (
	"database/sql/driver"
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/host"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// bound returns the arguments to give go-sqlite3. A []byte that is JSON text, where JSON is expected,
// must not be bound as it is: SQLite would take the bytes 4567 for the JSONB blob of 567.
func bound(t *host.Translation, args []driver.NamedValue) []driver.NamedValue {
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

// padding keeps the first byte of a text from being the header of a blob of its length.
func padding(text string) string {
	if int(text[0]>>4) == len(text)-1 {
		return " "
	}
	return ""
}
