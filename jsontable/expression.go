package jsontable

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonpath"
)

// ParseExpression reads JSON_VALUE, JSON_QUERY or JSON_EXISTS as a table of one row and one
// column. The clauses start with VALUE, QUERY or EXISTS, and go on as the function's do after its path.
func ParseExpression(path, clauses string, dialect Dialect) (*Table, error) {
	return parse(clauses, dialect, func(p *parser) {
		c := &column{Column: Column{Type: Type{spec: sqltype.Type{Name: "TEXT", Family: sqltype.Text}}}, role: roleValue, path: p.compileAs(jsonpath.Standard, path)}
		p.table.root, p.table.columns = &level{path: p.compile("$"), columns: []*column{c}}, []*column{c}
		switch {
		case p.Accept("QUERY"):
			c.role, c.Type = roleQuery, Type{spec: sqltype.Type{Name: "JSONB", Family: sqltype.JSON}}
		case p.Accept("EXISTS"):
			c.role, c.Type = roleExists, Type{spec: sqltype.Type{Name: "BOOLEAN", Family: sqltype.Boolean}}
		default:
			p.Expect("VALUE")
		}
		if p.Accept("PASSING") {
			p.passing()
		}
		if c.role != roleExists && p.Accept("RETURNING") {
			c.Type = p.readType()
		}
		switch c.role {
		case roleExists:
			p.existsBehavior(c)
		case roleQuery:
			p.format(c)
			p.wrapperAndQuotes(c)
			fallthrough
		default:
			p.behaviors(c)
		}
		p.end("the end of the call")
	})
}

// ParseRecord reads the "name type, ..." of jsonb_to_record or, for an array of objects, of
// jsonb_to_recordset. Each column takes the member of its name, and a value that does not fit is an error.
func ParseRecord(columns string, isSet bool, dialect Dialect) (*Table, error) {
	return parse(columns, dialect, func(p *parser) {
		root := &level{path: p.compileAs(jsonpath.Standard, map[bool]string{false: "$", true: "strict $[*]"}[isSet])}
		p.table.root, p.table.ofRecords, p.table.ofRecordSet = root, true, isSet
		for more := true; more; more = p.Accept(",") {
			c := p.newColumn(root)
			c.Type, c.path = p.readType(), p.implicitPath(c)
			c.role, c.omitQuotes, c.onError.raise = roleQuery, !c.Type.IsJSON(), true
		}
		p.end("a comma or the end of the columns")
	})
}
