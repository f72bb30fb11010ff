package sqlitejsonb

import (
	"cmp"
	"database/sql/driver"
	"fmt"
	"io"
	"reflect"
	"strconv"
	"strings"
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/host"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/datetime"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgjsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
)

// typedRows gives each value of a result the Go type that lib/pq gives it.
type typedRows struct {
	describedRows
	conn    *Conn
	types   []builtin.Type
	names   []string // of those types
	printer pgjsonb.Printer
}

// typed returns the rows as they are, except under postgres18.
func (c *Conn) typed(rows driver.Rows, t *host.Translation) driver.Rows {
	own, ok := rows.(describedRows)
	if !ok || t == nil || !c.installed.Dialect.Rules().PostgresDriver {
		return rows
	}
	return &typedRows{describedRows: own, conn: c, types: t.Types}
}

// DeclTypes returns the types of the columns. As in go-sqlite3, to blank one is to have that column as it is stored.
func (r *typedRows) DeclTypes() []string {
	if r.names != nil {
		return r.names
	}
	declared := r.describedRows.DeclTypes()
	if len(declared) != len(r.types) {
		return declared
	}
	r.names = make([]string, len(declared))
	for i, t := range r.types {
		if t != builtin.Any {
			// Blank go-sqlite3's type, or it would parse dates itself, and give the zero time for one that it cannot read.
			r.names[i], declared[i] = check.CatalogName(t), ""
		}
	}
	return r.names
}

// Next implements [driver.Rows].
func (r *typedRows) Next(row []driver.Value) error {
	r.DeclTypes()
	if err := r.describedRows.Next(row); err == io.EOF { //nolint:errorlint // database/sql wants that very error
		return err
	} else if err != nil {
		return r.conn.reported(err)
	}
	for i, name := range r.names {
		if name == "" || row[i] == nil {
			continue
		}
		var err error
		row[i], err = r.convert(row[i], r.types[i])
		if err != nil {
			return withCodes(fmt.Errorf("sqlite-jsonb: column %d: %w", i+1, err))
		}
	}
	return nil
}

// Close implements [driver.Rows].
func (r *typedRows) Close() error { return r.conn.reported(r.describedRows.Close()) }

func (r *typedRows) convert(value driver.Value, t builtin.Type) (driver.Value, error) {
	switch family := t.Family; {
	case t == builtin.JSONB:
		doc, err := parseColumn(value)
		if err != nil {
			return nil, err
		}
		text, err := r.printer.Append(nil, doc)
		return text, cmp.Or(doc.Err(), err)
	case t == builtin.Boolean:
		if n, isInteger := value.(int64); isInteger {
			return n != 0, nil
		}
		return numeric.ParseBool(textOf(value))
	case family == sqltype.Float:
		if _, isFloat := value.(float64); !isFloat {
			return numeric.ParseFloat(textOf(value), 64)
		}
	case family.IsDatetime():
		v, err := datetime.Stored(textOf(value), datetime.Date+datetime.Kind(family-sqltype.Date))
		return v.Time(), err
	case scanTypeOf(t) == reflect.TypeFor[[]byte]():
		if _, isBytes := value.([]byte); !isBytes {
			return []byte(textOf(value)), nil
		}
	}
	return value, nil
}

func textOf(value driver.Value) string {
	switch value := value.(type) {
	case string:
		return value
	case []byte:
		return string(value)
	case float64:
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	return fmt.Sprint(value)
}

func scanTypeOf(t builtin.Type) reflect.Type {
	switch family := t.Family; {
	case family == sqltype.Integer:
		return reflect.TypeFor[int64]()
	case family == sqltype.Float:
		return reflect.TypeFor[float64]()
	case family == sqltype.Boolean:
		return reflect.TypeFor[bool]()
	case family == sqltype.Text, family == sqltype.Untyped:
		return reflect.TypeFor[string]()
	case family.IsDatetime():
		return reflect.TypeFor[time.Time]()
	}
	return reflect.TypeFor[[]byte]()
}

func (r *typedRows) isTyped(i int) bool { return r.DeclTypes()[i] != "" && r.names != nil }

// ColumnTypeDatabaseTypeName implements [driver.RowsColumnTypeDatabaseTypeName].
func (r *typedRows) ColumnTypeDatabaseTypeName(i int) string {
	if !r.isTyped(i) {
		return r.describedRows.ColumnTypeDatabaseTypeName(i)
	}
	return strings.ToUpper(r.names[i])
}

// ColumnTypeScanType implements [driver.RowsColumnTypeScanType].
func (r *typedRows) ColumnTypeScanType(i int) reflect.Type {
	if !r.isTyped(i) {
		return r.describedRows.ColumnTypeScanType(i)
	}
	return scanTypeOf(r.types[i])
}
