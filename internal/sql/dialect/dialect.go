// Package dialect rewrites PostgreSQL's and MySQL's JSON syntax into SQL that SQLite parses.
//
//	result, err := dialect.Rewrite(`SELECT e->>'sku' FROM t, LATERAL jsonb_array_elements(doc) e`, jsontable.Postgres, catalog)
//
// It parses the statement and then edits the text in place, so whatever it has no business
// with stays byte for byte. Where a table function needs columns of another name or
// type, it calls a [helper.Table], which the caller must make exist; SQLite still resolves the names.
package dialect

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// maxLength applies only to statements that may need rewriting. It bounds the memory of their trees.
const maxLength = 16 << 20

// Catalog tells the rewriter what the connection knows. It is asked only when it matters.
type Catalog interface {
	// Table describes a table, a view or a table function. Schema may be empty.
	Table(schema, name string) (table Table, found bool)
	// HasFunction reports whether the program has defined a scalar function of this name.
	HasFunction(name string) bool
	// TakesDocument reports whether a table was declared with json_table.
	TakesDocument(schema, name string) bool
}

// Table is what a [Catalog] knows of one.
type Table struct {
	Columns []Column
	// View is the CREATE VIEW statement, if it is a view.
	View string
}

// Column is a column's name and its declared type.
type Column struct{ Name, Type string }

// Result is a rewritten statement.
type Result struct {
	SQL string
	// Helpers are the tables that SQL calls.
	Helpers []helper.Table
	// StoredIn is the schema that will keep SQL, if it creates a view or a trigger.
	StoredIn string
}

// Rewrite translates one statement. In the SQLite and MySQL dialects,
// one that has no foreign syntax comes back as it is.
func Rewrite(statement string, dialect jsontable.Dialect, catalog Catalog) (Result, error) {
	if !MayRewrite(statement, dialect) {
		return Result{SQL: statement}, nil
	}
	r := newRewriter(statement, dialect, catalog)
	r.foreign = dialect == jsontable.Postgres
	result, err := r.rewrite()
	if code := sqlstate.Of(err); (code == sqlstate.SyntaxError || strings.HasPrefix(string(code), "54")) && !scan(statement, dialect, false) {
		return Result{SQL: statement}, nil // it was read only in case it compared JSON
	}
	return result, err
}

func (r *rewriter) rewrite() (result Result, err error) {
	err = r.catching(func() {
		if len(r.sql) > maxLength {
			r.failAt(0, sqlstate.LimitExceeded, "the statement is longer than the limit of %d bytes", maxLength)
		}
		parsed := r.statement()
		r.walkStatement(parsed)
		r.keepParameterNumbers(parsed)
		result = Result{r.render(0, len(r.sql), 0), r.shapes, parsed.storedIn}
	})
	if !r.foreign {
		// Then it is for SQLite to run, or to refuse in its own words.
		return Result{SQL: r.sql}, nil
	}
	return result, err
}

// JSONColumns reports which of a statement's result columns are known to be JSON. It may return none.
func JSONColumns(statement string, dialect jsontable.Dialect, catalog Catalog) (isJSON []bool) {
	r := newRewriter(statement, dialect, catalog)
	_ = r.catching(func() { // what cannot be read is just not known
		for _, c := range r.walkStatement(r.statement()) {
			isJSON = append(isJSON, c.valueType == typeJSON)
		}
	})
	return isJSON
}

// MayRewrite is the one scan that most SQL costs. It errs only towards true, and takes a whole script.
func MayRewrite(sql string, dialect jsontable.Dialect) bool {
	return scan(sql, dialect, dialect == jsontable.Postgres)
}

// scan looks for foreign syntax, and if asked, for operators whose meaning depends on a column's being JSON.
func scan(sql string, dialect jsontable.Dialect, orOperators bool) bool {
	var last sqltoken.Token
	afterCloser := false // the tokens so far end in ") name" or ") AS name"
	for t := sqltoken.Next(sql, 0); t.Kind != sqltoken.End; last, t = t, sqltoken.Next(sql, t.End()) {
		if isSuspect(last, t) || dialect == jsontable.Postgres && isSuspectInPostgres(last, t) || orOperators && slices.ContainsFunc(typedOperators, t.Is) ||
			afterCloser && t.Text == "(" && !isReserved(last) && !last.Is("OVER") && !last.Is("FILTER") {
			return true
		}
		afterCloser = t.IsName() && (last.Text == ")" || afterCloser && last.Is("AS"))
	}
	return false
}

var typedOperators = strings.Fields("= <> != < <= > >= || - IN BETWEEN DISTINCT CASE NULLIF")

func isSuspect(last, t sqltoken.Token) bool {
	switch t.Kind {
	case sqltoken.Symbol:
		if t.Text == "(" {
			return last.IsName() && isSuspectCall(last.Value())
		}
		return t.Text == "::" || t.Text == "#" || t.Text == "@"
	case sqltoken.Parameter:
		return t.Text == "?" && endsOperand(last)
	case sqltoken.String:
		return last.Kind == sqltoken.Word && !isReserved(last) && (last.Is("ZONE") || jsontable.IsTypeName(last.Text))
	case sqltoken.QuotedName:
		return last.Is("ARRAY")
	}
	return (last.Is("RIGHT") || last.Is("FULL")) && (t.Is("JOIN") || t.Is("OUTER")) ||
		t.Is("LATERAL") || t.Is("ORDINALITY") && last.Is("WITH") || t.Is("JSON") && last.Is("AS")
}

func isSuspectCall(name string) bool {
	if name == "" || !strings.Contains("jJtTuUeEpPrR", name[:1]) {
		return false
	}
	name = sqltoken.FoldName(name)
	_, isTable := tableFunctions[name]
	return isTable || resultTypes[name] != typeUnknown || renamed[name] != "" || sqlJSONFunctions[name] != "" || tumbles[name] != ""
}

func isSuspectInPostgres(last, t sqltoken.Token) bool {
	return t.Is("->") || t.Is("->>") || t.Is("CAST") || t.Is("JSON_EACH") || t.Is("JSON_ARRAY_LENGTH") ||
		t.Kind == sqltoken.Parameter && t.Text[0] != '?' ||
		t.Kind == sqltoken.QuotedName && t.Text[0] == '[' && t.Start == last.End()
}

func endsOperand(t sqltoken.Token) bool {
	return t.Kind != sqltoken.End && (t.Kind != sqltoken.Symbol || t.Text == ")") && !isReserved(t)
}
