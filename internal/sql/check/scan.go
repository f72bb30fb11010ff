package check

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// MayBeForeign reports whether a script must be parsed and checked. It looks only at tokens, and is all that most native
// SQL costs.
//
// A needless true costs a parse. A wrong false sends foreign SQL to SQLite uncompiled, so each piece of foreign syntax
// needs a token at which the scan stops. For a new keyword, add it to roles. Functions are added from their table. Then
// add the syntax to foreignGrammar in scan_test.go, which holds the scan to the compiler.
func MayBeForeign(sql string, d dialect.Dialect) bool {
	rules := d.Rules()
	if rules.AlwaysCompiled {
		return true
	}
	s := scanner{redefines: redefinesSQLite(rules), last: sqltoken.Token{Kind: sqltoken.Symbol, Text: ";"}}
	lexicon := rules.Lexicon
	for t := lexicon.Next(sql, 0); t.Kind != sqltoken.End; t = lexicon.Next(sql, t.End()) {
		var role role
		if t.IsName() {
			role = roleOf(t)
		}
		if s.isSuspect(t, role) || s.redefines && (meansOtherwise(s.last, t) || dependsOnTypes(t, role)) {
			return true
		}
		s.pass(t, role)
	}
	return false
}

// MeansOtherwise is asked about a statement that could not be compiled. It reports whether SQLite, if it accepted the
// statement, might give it another meaning than the dialect does. If so, the error must stand.
func MeansOtherwise(sql string, d dialect.Dialect) bool {
	rules := d.Rules()
	if rules.AlwaysCompiled || !redefinesSQLite(rules) {
		return rules.AlwaysCompiled
	}
	var last sqltoken.Token
	for t := rules.Lexicon.Next(sql, 0); t.Kind != sqltoken.End; last, t = t, rules.Lexicon.Next(sql, t.End()) {
		if meansOtherwise(last, t) || t.Text == "(" && roleOf(last)&calledInPostgres != 0 {
			return true
		}
	}
	return false
}

// redefinesSQLite reports whether a dialect gives another meaning to any text that SQLite accepts.
func redefinesSQLite(rules *dialect.Rules) bool {
	return rules.PrefersPostgresSyntax || rules.PrefersPostgresFunctions || rules.DollarNumbers || rules.UsesDeclaredTypes
}

// role says where a word makes the scan stop. A word may have several.
type role uint16

const (
	always           role = 1 << iota // anywhere
	called                            // before a parenthesis
	calledInPostgres                  // before a parenthesis, in a dialect that redefines SQLite's SQL
	afterValue                        // where an operator could stand
	typed                             // anywhere, in a dialect that redefines SQLite's SQL, since its meaning depends on types
	isType                            // before a string or a number
	reservedWord                      // after AS or a dot, where it would be a name
	paired                            // after certain tokens, which isSuspectPair lists
)

// roles has the role of each word, in lower case.
var roles = func() map[string]role {
	found := map[string]role{}
	for r, words := range map[role]string{
		always: `create alter lateral ordinality array default table public pg_catalog overriding
			tablesample within symmetric rollup cube grouping passing truncate`,
		called:     "any some all extract position substring overlay trim json_objectagg json_arrayagg json_serialize",
		afterValue: "with without ilike similar fetch for at overlaps value",
		typed:      "in between distinct case nullif is by union intersect except round",
		isType:     "interval jsonpath bytea zone precision varying",
		paired: `join outer json jsonb unknown on from offset all distinct conflict using cascade restrict
			into select insert update delete row rows`,
	} {
		for word := range strings.FieldsSeq(words) {
			found[word] |= r
		}
	}
	for _, name := range sqltype.Names() {
		found[strings.ToLower(name)] |= isType
	}
	for _, f := range builtin.All() {
		for name := range strings.FieldsSeq(f.Name + " " + f.Also) {
			found[name] |= roleOfFunction(f)
		}
	}
	for _, word := range syntax.ReservedWords() {
		found[word] |= reservedWord
	}
	return found
}()

// mayHaveRole is a filter by [sketchOf], which saves most names a lookup in roles.
var mayHaveRole = func() (found [sketches]bool) {
	for word, r := range roles {
		found[sketchOf(word)] = found[sketchOf(word)] || r != 0
	}
	return found
}()

const sketches = 1 << 13

// sketchOf hashes a word's first letter, last letter and length, whatever its case.
func sketchOf(word string) int {
	return int(word[0]&31)<<8 | int(word[len(word)-1]&31)<<3 | len(word)&7
}

// roleOfFunction says whether a call of f needs the compiler. SQLite's own do only if they put an argument into JSON.
func roleOfFunction(f *builtin.Function) role {
	switch {
	case !f.Dialects.Has(dialect.Postgres): // postgres18 compiles every statement, with no scan
		return 0
	case !f.Dialects.Has(dialect.SQLite):
		return calledInPostgres
	case f.Insists:
		return called | calledInPostgres
	case !f.OfSQLite, len(f.Params) > 0 && f.Params[len(f.Params)-1].Converts:
		return called
	}
	return 0
}

func roleOf(t sqltoken.Token) role {
	var lower [40]byte
	name := t.Text
	if t.Kind == sqltoken.QuotedName {
		name = name[1 : len(name)-1]
	} else if t.Kind != sqltoken.Word {
		return 0
	}
	if len(name) < 2 || len(name) > len(lower) || !mayHaveRole[sketchOf(name)] {
		return 0
	}
	for i := range len(name) {
		lower[i] = name[i]
		if name[i]-'A' < 26 {
			lower[i] |= 0x20
		}
	}
	found := roles[string(lower[:len(name)])]
	if t.Kind == sqltoken.QuotedName && !IsPostgresSchema(name) {
		// In quotes it is no keyword, but it can still name a function.
		return found & (called | calledInPostgres)
	}
	return found
}

// scanner remembers a little of the tokens that it has passed. It does not track nesting.
type scanner struct {
	redefines        bool
	last, beforeLast sqltoken.Token
	lastRole         role
	// verb is the last UPDATE, DELETE or DROP, and sinceVerb counts the tokens after it.
	verb               sqltoken.Token
	sinceVerb          int
	hasFrom, isSorting bool
	// clause is the last INSERT, SELECT, VALUES, LIMIT or RETURNING.
	clause sqltoken.Token
}

func (s *scanner) pass(t sqltoken.Token, r role) {
	s.sinceVerb++
	if r&reservedWord != 0 {
		if t.Is("UPDATE") || t.Is("DELETE") || t.Is("DROP") {
			s.verb, s.sinceVerb = t, 0
		}
		s.hasFrom = s.hasFrom || t.Is("FROM")
		s.isSorting = s.isSorting || t.Is("ORDER")
		if t.Is("INSERT") || t.Is("SELECT") || t.Is("VALUES") || t.Is("LIMIT") || t.Is("RETURNING") {
			s.clause = t
		}
	}
	s.beforeLast, s.last, s.lastRole = s.last, t, r
}

// afterValue reports whether the last token can end an expression, so that an operator or an alias may be next.
func (s *scanner) afterValue() bool {
	return s.lastRole&reservedWord == 0 && (s.last.Kind != sqltoken.Symbol || s.last.Text == ")") ||
		s.last.Is("NULL") || s.last.Is("ISNULL") || s.last.Is("NOTNULL")
}

// isSuspect reports whether t, after the tokens that have been passed, may be part of syntax that SQLite lacks.
func (s *scanner) isSuspect(t sqltoken.Token, r role) bool {
	switch t.Kind {
	case sqltoken.Symbol:
		return s.isSuspectSymbol(t)
	case sqltoken.Parameter:
		// The operator in doc ? 'a', or the colon in 'a':b, looks like a parameter.
		return s.afterValue() && !s.last.Is("BY") && !s.last.Is("LIKE") && !s.last.Is("OFFSET")
	case sqltoken.String, sqltoken.Number:
		// date '2024-01-31'
		return s.lastRole&isType != 0
	}
	// The last two lines find a keyword used as a name, as in AS order or t.order, and the subscript in SET doc['a'].
	return r&always != 0 || r&afterValue != 0 && (s.afterValue() && !s.last.Is("BY") || s.last.Is("NOT")) ||
		r&paired != 0 && s.isSuspectPair(t) || s.isAliasOfTarget(t, r) ||
		r&reservedWord != 0 && (s.last.Is("AS") || s.last.Text == ".") ||
		t.Text[0] == '[' && s.verb.Is("UPDATE") && s.afterValue()
}

func (s *scanner) isSuspectSymbol(t sqltoken.Token) bool {
	switch t.Text[0] {
	case '(':
		isAlias := s.last.IsName() && s.lastRole&reservedWord == 0 && s.mayFollowAlias()
		return s.lastRole&called != 0 || s.redefines && s.lastRole&calledInPostgres != 0 || isAlias || s.startsQuery()
	case ':', '#', '@', '^', '!': // an operator that SQLite lacks
		return t.Text != "!="
	case '~': // a ~ b
		return s.afterValue()
	case '&': // a && b
		return s.last.Text == "&"
	case '>': // f(a => 1)
		return s.last.Text == "="
	case '.': // (t).a, RETURNING t.*
		return s.last.Text == ")" || s.clause.Is("RETURNING")
	case ')': // f(t.*), GROUP BY ()
		return s.last.Text == "*" && s.beforeLast.Text == "." || s.last.Text == "(" && s.beforeLast.Is("BY")
	case ',': // DROP TABLE a, b
		return s.verb.Is("DROP")
	}
	return false
}

// mayFollowAlias reports whether the name before a parenthesis may be an alias, or a function with a schema.
func (s *scanner) mayFollowAlias() bool {
	before := s.beforeLast
	if s.last.Is("OVER") || s.last.Is("FILTER") || before.Is("BY") {
		return false
	}
	return before.Text == ")" || before.Text == "." || before.Is("AS") || before.IsName() && !syntax.IsReserved(before)
}

// startsQuery reports whether a parenthesis here may open a query where SQLite allows none, as in (SELECT 1) UNION
// (SELECT 2).
func (s *scanner) startsQuery() bool {
	last := s.last
	return last.Text == ";" || last.Text == ")" || last.Is("EXPLAIN") || last.Is("PLAN") ||
		last.Is("UNION") || last.Is("INTERSECT") || last.Is("EXCEPT") ||
		last.Text == "(" && (s.beforeLast.Is("AS") || s.beforeLast.Is("EXISTS")) || last.Is("AS") && s.beforeLast.Text == ")"
}

// isSuspectPair judges a word with the role paired, by what came before it.
func (s *scanner) isSuspectPair(t sqltoken.Token) bool {
	last := s.last
	isSetOperator := last.Is("UNION") || last.Is("INTERSECT") || last.Is("EXCEPT")
	switch {
	case t.Is("JOIN"), t.Is("OUTER"): // a RIGHT JOIN may be one that must be refused
		return last.Is("RIGHT") || last.Is("FULL")
	case t.Is("JSON"), t.Is("JSONB"), t.Is("UNKNOWN"):
		return last.Is("AS") || last.Is("IS") || last.Is("NOT") || last.Is("FORMAT")
	case t.Is("ON"):
		return last.Is("DISTINCT") || last.Is("CONFLICT") || s.verb.Is("DROP")
	case t.Is("FROM"):
		return last.Is("ROWS")
	case t.Is("OFFSET"):
		return !s.clause.Is("LIMIT")
	case t.Is("ALL"), t.Is("DISTINCT"):
		isUnionAll := last.Is("UNION") && t.Is("ALL")
		return last.Is("LIMIT") || isSetOperator && !isUnionAll
	case t.Is("CONFLICT"): // INSERT ... FROM t ON CONFLICT
		return s.hasFrom
	case t.Is("USING"): // DELETE ... USING, ORDER BY a USING <
		return s.verb.Is("DELETE") || s.clause.Is("SELECT") && s.isSorting
	case t.Is("INTO"):
		return s.clause.Is("SELECT")
	case t.Is("SELECT"): // INSERT INTO t (SELECT ...), or a subquery whose columns PostgreSQL names
		return last.Text == "(" && (s.redefines || s.clause.Is("INSERT") || s.beforeLast.Text == "(")
	case t.Is("INSERT"), t.Is("UPDATE"), t.Is("DELETE"): // WITH c AS (DELETE ...)
		return last.Text == "("
	case t.Is("ROW"), t.Is("ROWS"):
		return s.clause.Is("LIMIT")
	}
	return s.verb.Is("DROP") // CASCADE or RESTRICT
}

// isAliasOfTarget looks for the x of UPDATE t x and DELETE FROM t x.
func (s *scanner) isAliasOfTarget(t sqltoken.Token, r role) bool {
	const longest = 5 // OR IGNORE main . t
	return s.sinceVerb <= longest && s.verb.Text != "" && r&reservedWord == 0 && t.IsName() && s.last.IsName() && s.afterValue()
}

// meansOtherwise reports whether PostgreSQL reads t differently from SQLite, whatever the types around it.
func meansOtherwise(last, t sqltoken.Token) bool {
	return t.Is("->") || t.Is("->>") || t.Is("CAST") || t.Kind == sqltoken.PostgresString ||
		t.Kind == sqltoken.Parameter && t.Text[0] == '$' || t.Text[0] == '[' && t.Start == last.End()
}

// dependsOnTypes reports whether the meaning of t may depend on the types around it, as that of = does on a JSON column.
func dependsOnTypes(t sqltoken.Token, r role) bool {
	return r&typed != 0 || t.Kind == sqltoken.Parameter || t.Kind == sqltoken.Symbol && strings.Contains("=<>!|-/+*", t.Text[:1])
}
