package sqlitejsonb

import (
	"database/sql"
	"database/sql/driver"

	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// AsJSON binds value as JSON text, encoded as encoding/json would.
//
//	db.Exec(`INSERT INTO orders (doc) VALUES (?)`, sqlitejsonb.AsJSON(order))
func AsJSON(value any) driver.Valuer { return argument{value} }

type argument struct{ value any }

func (a argument) Value() (driver.Value, error) { return marshal(a.value) }

// FromJSON scans a JSON column into what target points to, as encoding/json would.
// The column may hold JSON text, a JSONB blob or a number. NULL is read as JSON's null.
//
//	rows.Scan(&id, sqlitejsonb.FromJSON(&item))
func FromJSON(target any) sql.Scanner { return destination{target} }

type destination struct{ target any }

func (d destination) Scan(column any) error {
	value, err := parseColumn(column)
	if err != nil {
		return err
	}
	text := value.String()
	if err := value.Err(); err != nil {
		return err
	}
	return unmarshal(text, d.target)
}

// parseColumn validates for itself, because sonic accepts some text that is not JSON.
func parseColumn(column any) (jsonb.Value, error) {
	switch column := column.(type) {
	case nil:
		return jsonb.NewNull(), nil
	case string:
		return jsonb.Parse(column)
	case []byte:
		return new(jsonb.Document).ParseBlob(string(column))
	case int64:
		return jsonb.NewInt(column), nil
	case float64:
		return jsonb.NewFloat(column)
	case bool:
		return jsonb.NewBool(column), nil
	}
	return jsonb.Value{}, sqlstate.DatatypeMismatch.Errorf("a column of %T is not JSON", column)
}
