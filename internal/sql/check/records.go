package check

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// recordField is one column of jsonb_to_record or a relative.
type recordField struct{ name, spelling string }

// Populates reports whether a function takes its columns from the type of its first argument.
func Populates(f *builtin.Function) bool { return strings.Contains(f.Name, "_populate_") }

// recordDefinition returns a record's columns as text for package jsontable. That package has no arrays and no
// intervals, so those columns are declared as jsonb and text. The map has their real types, by position: see
// [NeedsCast].
func (c *checker) recordDefinition(t *syntax.TableCall, f *builtin.Function) (string, map[int]builtin.Type) {
	fields := splitFields(t.Alias.Definitions)
	if Populates(f) {
		fields = c.fieldsOfRowType(t)
	}
	var written []string
	casts := map[int]builtin.Type{}
	for i, field := range fields {
		if element, isArray := strings.CutPrefix(field.spelling, "_"); isArray { // _int4 is PostgreSQL's own name for int4[]
			field.spelling = element + "[]"
		}
		switch to := DeclaredType(field.spelling); {
		case to.IsArray() && strings.Contains(field.spelling, "("), to == builtin.Blob:
			c.refuse(t, "a record's column of type "+excerpt.Plain(field.spelling), "take it as text, and cast that")
		case to.IsArray():
			casts[i], field.spelling = to, "jsonb"
		case to == builtin.Interval:
			casts[i], field.spelling = to, "text"
		}
		written = append(written, field.name+" "+field.spelling)
	}
	definition := t.Alias.Definitions // kept as written, since the helper table's stored name depends on it
	if len(casts) > 0 || Populates(f) {
		definition, c.Foreign = strings.Join(written, ", "), true
	}
	c.HasColumnsToCast = c.HasColumnsToCast || len(casts) > 0
	definition = c.withDialect(definition)
	if f.Params[len(f.Params)-1].Type == builtin.JSON {
		definition += "_json"
	}
	return definition, casts
}

// refuseMissingType turns jsontable's error for an unknown type into a refusal, since PostgreSQL may well have that
// type.
func (c *checker) refuseMissingType(n syntax.Node, err error) {
	if message, code := sqlstate.Split(err); c.Rules.RefusesDifferences && code == sqlstate.UndefinedObject {
		c.fail(n, sqlstate.FeatureNotSupported, "%s, and cast that", message)
	}
}

func splitFields(definitions string) (fields []recordField) {
	for r := sqltoken.NewReader(definitions); r.Token.Kind != sqltoken.End; r.Accept(",") {
		field := recordField{name: r.Take().Text}
		for start, depth := r.Token.Start, 0; r.Token.Kind != sqltoken.End && (depth > 0 || !r.At(",")); {
			token := r.Take()
			if token.Is("(") {
				depth++
			} else if token.Is(")") {
				depth--
			}
			field.spelling = definitions[start:token.End()]
		}
		fields = append(fields, field)
	}
	return fields
}

// rowTypeIn returns the table's name in the NULL::t of a call of jsonb_populate_record.
func (c *checker) rowTypeIn(t *syntax.TableCall) (schema, name string) {
	if len(t.Args) != 2 {
		c.fail(t, sqlstate.UndefinedFunction, "call it as %s(NULL::table, doc)", t.Name.Key())
	}
	cast, isCast := syntax.Bare(t.Args[0]).(*syntax.Cast)
	if !isCast || !syntax.IsNull(cast.X) {
		c.refuse(t, "a first argument other than NULL::table", "merge the documents first: to_jsonb(t) || doc")
	}
	r := sqltoken.NewReader(cast.Type)
	name = r.Take().Value()
	if r.Accept(".") {
		schema, name = name, r.Take().Value()
	}
	return schema, name
}

func (c *checker) fieldsOfRowType(t *syntax.TableCall) (fields []recordField) {
	schema, name := c.rowTypeIn(t)
	table := c.lookUp(schema, name)
	if table == nil {
		c.fail(t, sqlstate.UndefinedObject, "there is no table %s to take the columns from", excerpt.Quoted(name))
	}
	for _, column := range table.Typed {
		spelling := column.Declared
		declared, err := sqltype.Parse(spelling, sqltype.Postgres)
		if err != nil || builtin.TypeOf(declared) != column.Type {
			spelling = column.Type.String()
		}
		if column.Hidden {
			continue
		}
		if !column.Type.IsKnown() {
			c.refuse(t, "the column "+excerpt.Quoted(column.Name)+", which has no type,", "use jsonb_to_record")
		}
		fields = append(fields, recordField{sqltoken.QuoteName(column.Name), spelling})
	}
	return fields
}
