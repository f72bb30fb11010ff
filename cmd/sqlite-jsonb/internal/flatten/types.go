package flatten

import (
	"fmt"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/survey"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// sqlType is a column's type, as it is declared.
type sqlType string

const (
	booleanType sqlType = "BOOLEAN"
	integerType sqlType = "INTEGER"
	realType    sqlType = "REAL"
	numericType sqlType = "NUMERIC" // doubles, beside integers that are too long for one
	textType    sqlType = "TEXT"
	jsonType    sqlType = "JSON TEXT" // without TEXT, SQLite would round a lone long number
)

// typed is what a column's values need. Its type is "" while it has none.
type typed struct {
	sqlType
	hasLongIntegers  bool
	hasEmpties       bool // arrays or objects
	hasNumbersAsText bool
}

func (t sqlType) isNumber() bool { return t == integerType || t == realType || t == numericType }

func scalarTypeOf(n *survey.Node) typed {
	isNumber := !n.Has(jsonb.String) && !n.Has(jsonb.Bool)
	isLong := !n.Fits(survey.ShortInteger)
	switch {
	case !n.Has(jsonb.String) && !n.Has(jsonb.Number):
		return typed{sqlType: booleanType}
	case isNumber && n.Fits(survey.Integer):
		return typed{sqlType: integerType, hasLongIntegers: isLong}
	case isNumber && n.Fits(survey.IntegerOrReal) && isLong:
		return typed{sqlType: numericType}
	case isNumber && n.Fits(survey.IntegerOrReal):
		return typed{sqlType: realType}
	}
	return typed{sqlType: textType, hasNumbersAsText: n.Has(jsonb.Number)}
}

// widest returns the type that holds the values of both.
func widest(a, b typed) sqlType {
	switch {
	case a.sqlType == b.sqlType || b.sqlType == "":
		return a.sqlType
	case a.sqlType == "":
		return b.sqlType
	case a.sqlType == jsonType || b.sqlType == jsonType:
		return jsonType
	case !a.isNumber() || !b.isNumber():
		return textType
	case a.hasLongIntegers || b.hasLongIntegers || a.sqlType == numericType || b.sqlType == numericType:
		return numericType
	}
	return realType
}

// typeDeclaredAs follows SQLite's rules of affinity, since a tool may have made the table again in its own words.
func typeDeclaredAs(declared string) sqlType {
	rules := []struct {
		word string
		sqlType
	}{
		{"JSON", jsonType}, {"BOOL", booleanType}, {"INT", integerType}, {"CHAR", textType}, {"CLOB", textType}, {"TEXT", textType},
		{"REAL", realType}, {"FLOAT", realType}, {"DOUBLE", realType},
	}
	for _, rule := range rules {
		if strings.Contains(strings.ToUpper(declared), rule.word) {
			return rule.sqlType
		}
	}
	return numericType
}

// settleColumns gives each of t's columns its name, and the type that holds both the stored values and the new.
func (p *Plan) settleColumns(t *table) error {
	for _, c := range t.columns {
		c.stored = t.stored.column(c.path)
		if c.stored == nil {
			c.stored = t.stored.adoptColumn(columnNameFor(c.path), c.typed)
		}
		if c.stored != nil {
			if err := p.reconcile(t, c); err != nil {
				return err
			}
		}
		switch {
		case c.typed.sqlType != "":
		case c.typed.hasEmpties:
			c.typed.sqlType = jsonType
		default:
			c.typed.sqlType = textType
		}
	}
	t.nameColumns()
	return nil
}

func (p *Plan) reconcile(t *table, c *column) error {
	old := typed{sqlType: c.stored.sqlType}
	if c.typed.sqlType == old.sqlType || c.typed.sqlType == "" || !c.stored.hasPath {
		c.typed.sqlType = old.sqlType
		return nil
	}
	name, from := sqltoken.QuoteName(c.stored.name), p.qualified(t.stored.name)
	hasValues, err := p.integer(fmt.Sprintf(`SELECT EXISTS (SELECT 1 FROM %s WHERE %s IS NOT NULL)`, from, name))
	if err != nil || hasValues == 0 {
		return err
	}
	if old.sqlType == integerType {
		const anyLong = `SELECT EXISTS (SELECT 1 FROM %s WHERE %s NOT BETWEEN -%[3]d AND %[3]d)`
		hasLong, err := p.integer(fmt.Sprintf(anyLong, from, name, survey.MaxShortInteger))
		if err != nil {
			return err
		}
		old.hasLongIntegers = hasLong == 1
	}
	if c.typed.sqlType = widest(old, c.typed); c.typed.sqlType != old.sqlType {
		p.note("%s.%s changes from %s to %s, to hold the new values", t.name, c.stored.name, old.sqlType, c.typed.sqlType)
	}
	return nil
}

// noteNumbersAsText warns of the columns in which 10 sorts before 9, and 1 cannot be told from "1".
func (p *Plan) noteNumbersAsText() {
	const mostShown = 10
	var names []string
	for _, t := range p.tables {
		for _, c := range t.columns {
			if c.typed.hasNumbersAsText && c.typed.sqlType == textType {
				names = append(names, t.name+"."+c.name)
			}
		}
	}
	if len(names) > mostShown {
		names = append(names[:mostShown], fmt.Sprintf("and %d more", len(names)-mostShown))
	}
	if names != nil {
		p.note("Numbers are kept as TEXT, for their length or for the other values beside them, in %s.", strings.Join(names, ", "))
	}
}

// converted returns an expression for a stored value in a wider type.
func converted(column string, from, to sqlType) string {
	switch {
	case from == booleanType:
		return fmt.Sprintf(`CASE %[1]s WHEN 1 THEN 'true' WHEN 0 THEN 'false' ELSE %[1]s END`, column)
	case from == textType && to == jsonType:
		return fmt.Sprintf(`CASE WHEN %[1]s IS NOT NULL THEN json_quote(%[1]s) END`, column)
	}
	return column // the new column's affinity does the rest
}
