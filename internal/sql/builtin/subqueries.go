package builtin

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/packed"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// These serve subqueries. The rows that pg_pack collects come back through a helper table.
var subqueryFunctions = family{Dialects: everyDialect, Volatility: Immutable, Functions: []Function{
	{Signature: "pg_pack(value any...) text", TakesNull: true, NewAccumulator: func() Accumulator { return new(packedRows) }},
	{Signature: "pg_is_one_row(count bigint) boolean", Eval: isOneRow},
}}

type packedRows struct{ text []byte }

func (p *packedRows) Add(c Call) error {
	for i := range c.Len() {
		switch c.Storage(i) {
		case StoredNull:
			p.text = packed.AppendNull(p.text)
		case StoredInteger:
			p.text = packed.AppendInt(p.text, c.Int(i))
		case StoredReal:
			p.text = packed.AppendReal(p.text, c.Float(i))
		case StoredText:
			p.text = packed.AppendText(p.text, c.Text(i))
		default:
			return sqlstate.FeatureNotSupported.Errorf(
				"a blob cannot be a column of a LATERAL subquery; select hex(...) or json(...), or a key to look it up by")
		}
	}
	return c.CheckSize(len(p.text))
}

func (p *packedRows) Remove(Call) error {
	return sqlstate.FeatureNotSupported.Errorf("it is not a window function")
}

func (p *packedRows) Result(c Call) error {
	c.ReturnText(string(p.text))
	return nil
}

func isOneRow(c Call) error {
	if c.Float(0) > 1 {
		return sqlstate.CardinalityViolation.Errorf("a subquery that is used as a value gave more than one row")
	}
	c.ReturnBool(c.Float(0) == 1)
	return nil
}
