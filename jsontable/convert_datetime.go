package jsontable

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// fromDatetime converts an item that a path's date and time methods made.
func (c *Converter) fromDatetime(v jsonb.Value, t *Type) (Cell, error) {
	return c.ConvertText(v.Text(), t)
}

func (c *Converter) parseDatetime(_ string, t *Type) (Cell, error) {
	return Cell{}, sqlstate.FeatureNotSupported.Errorf("%s is not supported", t)
}
