package sqlitejsonb

import (
	"fmt"
	"net/url"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/host"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/vtab"
)

// parseDSN reads our options. go-sqlite3 gets the whole DSN, and passes over those it does not know.
func parseDSN(dsn string) (options host.Options, err error) {
	_, query, _ := strings.Cut(dsn, "?")
	values, err := url.ParseQuery(query)
	if err != nil {
		return options, fmt.Errorf("sqlite-jsonb: DSN: %w", err)
	}
	readers := map[string]func(value string) error{
		"_dialect": func(value string) (err error) {
			options.Dialect, err = dialect.Parse(value)
			return err
		},
		"_read_files":   readSwitch(&options.ReadFiles),
		"_keep_builtin": readSwitch(&options.KeepBuiltinEach),
	}
	for name, read := range readers {
		if !values.Has(name) {
			continue
		}
		if err := read(values.Get(name)); err != nil {
			return options, fmt.Errorf("sqlite-jsonb: %s: %w", name, err)
		}
	}
	options.Settings = map[string]string{}
	for _, name := range vtab.SettingNames() {
		if values.Has("_" + name) {
			options.Settings[name] = values.Get("_" + name)
		}
	}
	return options, nil
}

// setsForeignKeys reports whether a DSN has go-sqlite3's option for them.
func setsForeignKeys(dsn string) bool {
	_, query, _ := strings.Cut(dsn, "?")
	values, _ := url.ParseQuery(query)
	return values.Has("_foreign_keys") || values.Has("_fk")
}

func readSwitch(into *bool) func(string) error {
	return func(value string) (err error) {
		*into, err = numeric.ParseBool(value)
		return err
	}
}
