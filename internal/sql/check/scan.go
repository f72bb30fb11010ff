package check

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// MayBeForeign is the one scan that most SQL costs. It errs only towards true, and takes a whole script.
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

// MeansOtherwise reports whether SQLite, if it took a statement that we cannot read, would get it wrong.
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

// role is what a word means to the scan.
type role uint16

const (
	always role = 1 << iota // it is suspect wherever it stands
	called                  // it is before a parenthesis
	calledInPostgres
	afterValue // it is where an operator could stand
	typed
	isType
	reservedWord
	paired // it is, with the right token before it
)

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

// mayHaveRole spares most names the map.
var mayHaveRole = func() (found [sketches]bool) {
	for word, r := range roles {
		found[sketchOf(word)] = found[sketchOf(word)] || r != 0
	}
	return found
}()

const sketches = 1 << 13

// sketchOf is of a word's length and its ends, in either case.
func sketchOf(word string) int {
	return int(word[0]&31)<<8 | int(word[len(word)-1]&31)<<3 | len(word)&7
}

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
		return found & (called | calledInPostgres)
	}
	return found
}

// scanner remembers a little of what has been passed.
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

func (s *scanner) afterValue() bool {
	return s.lastRole&reservedWord == 0 && (s.last.Kind != sqltoken.Symbol || s.last.Text == ")") ||
		s.last.Is("NULL") || s.last.Is("ISNULL") || s.last.Is("NOTNULL")
}

func (s *scanner) isSuspect(t sqltoken.Token, r role) bool {
	switch t.Kind {
	case sqltoken.Symbol:
		return s.isSuspectSymbol(t)
	case sqltoken.Parameter:
		return s.afterValue() && !s.last.Is("BY") && !s.last.Is("LIKE") && !s.last.Is("OFFSET")
	case sqltoken.String, sqltoken.Number:
		return s.lastRole&isType != 0
	}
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
	case ':', '#', '@', '^', '!':
		return t.Text != "!="
	case '~':
		return s.afterValue()
	case '&':
		return s.last.Text == "&"
	case '>':
		return s.last.Text == "="
	case '.':
		return s.last.Text == ")" || s.clause.Is("RETURNING")
	case ')':
		return s.last.Text == "*" && s.beforeLast.Text == "." || s.last.Text == "(" && s.beforeLast.Is("BY")
	case ',':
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

func (s *scanner) startsQuery() bool {
	last := s.last
	return last.Text == ";" || last.Text == ")" || last.Is("EXPLAIN") || last.Is("PLAN") ||
		last.Is("UNION") || last.Is("INTERSECT") || last.Is("EXCEPT") ||
		last.Text == "(" && (s.beforeLast.Is("AS") || s.beforeLast.Is("EXISTS")) || last.Is("AS") && s.beforeLast.Text == ")"
}

func (s *scanner) isSuspectPair(t sqltoken.Token) bool {
	last := s.last
	isSetOperator := last.Is("UNION") || last.Is("INTERSECT") || last.Is("EXCEPT")
	switch {
	case t.Is("JOIN"), t.Is("OUTER"):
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
	case t.Is("CONFLICT"):
		return s.hasFrom
	case t.Is("USING"):
		return s.verb.Is("DELETE") || s.clause.Is("SELECT") && s.isSorting
	case t.Is("INTO"):
		return s.clause.Is("SELECT")
	case t.Is("SELECT"):
		return last.Text == "(" && (s.redefines || s.clause.Is("INSERT") || s.beforeLast.Text == "(")
	case t.Is("INSERT"), t.Is("UPDATE"), t.Is("DELETE"):
		return last.Text == "("
	case t.Is("ROW"), t.Is("ROWS"):
		return s.clause.Is("LIMIT")
	}
	return s.verb.Is("DROP")
}

// isAliasOfTarget looks for the x of UPDATE t x and DELETE FROM t x.
func (s *scanner) isAliasOfTarget(t sqltoken.Token, r role) bool {
	const longest = 5 // OR IGNORE main . t
	return s.sinceVerb <= longest && s.verb.Text != "" && r&reservedWord == 0 && t.IsName() && s.last.IsName() && s.afterValue()
}

func meansOtherwise(last, t sqltoken.Token) bool {
	return t.Is("->") || t.Is("->>") || t.Is("CAST") || t.Kind == sqltoken.PostgresString ||
		t.Kind == sqltoken.Parameter && t.Text[0] == '$' || t.Text[0] == '[' && t.Start == last.End()
}

// dependsOnTypes is true of what the postgres dialect gives a meaning by the types of the columns around it.
func dependsOnTypes(t sqltoken.Token, r role) bool {
	return r&typed != 0 || t.Kind == sqltoken.Parameter || t.Kind == sqltoken.Symbol && strings.Contains("=<>!|-/+*", t.Text[:1])
}
