package jsontable

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/datetime"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// datetimeKind returns the kind of a date or time type, and 0 for the others.
func (t *Type) datetimeKind() datetime.Kind {
	if t.spec.Family < sqltype.Date {
		return 0
	}
	return datetime.Date + datetime.Kind(t.spec.Family-sqltype.Date)
}

// fromDatetime converts an item that a path's date and time methods made.
func (c *Converter) fromDatetime(v jsonb.Value, t *Type) (Cell, error) {
	kind := datetime.Kind(v.Label())
	text := datetime.Restore(kind, v.Text()).SQL()
	if c.Dialect == Postgres && t.spec.Family == sqltype.Text && kind.HasZone() {
		text = strings.TrimSuffix(text, ":00")
	}
	return c.convertText(text, t)
}

func (c *Converter) parseDatetime(text string, t *Type) (Cell, error) {
	v, exact, err := datetime.Parse(text, t.datetimeKind(), t.spec.Scale)
	if err != nil {
		return Cell{}, err
	}
	written := v.SQL()
	if !exact {
		c.warn(text, "cut", written, t)
	}
	return textCell(written), nil
}

// datetimeItem returns text as the item that a path's methods would make of it.
func (t *Type) datetimeItem(text string) (jsonb.Value, error) {
	v, _, err := datetime.Parse(text, t.datetimeKind(), t.spec.Scale)
	if v.Kind == datetime.TimestampTZ && err == nil {
		v, _, err = datetime.Parse(v.SQL(), v.Kind, t.spec.Scale) // in UTC
	}
	return jsonb.NewLabeledString(v.String(), uint8(v.Kind)), err
}
