package sqltoken

import "strings"

// Cut returns the first statement of sql with its semicolon, and the text after it.
// The semicolons in a trigger's body do not count. If no statement ends, complete is false.
func Cut(sql string) (statement, rest string, complete bool) { return SQLite.Cut(sql) }

// Cut is the package's [Cut], in this lexicon.
func (l Lexicon) Cut(sql string) (statement, rest string, complete bool) {
	inTrigger := startsTrigger(sql)
	var beforeLast, last Token
	for t := l.Next(sql, 0); t.Kind != End; beforeLast, last, t = last, t, l.Next(sql, t.End()) {
		if last.Is("ARRAY") && strings.HasPrefix(t.Text, "['") {
			t = Token{Symbol, "[", t.Start} // its strings may hold a bracket
		}
		if t.Is(";") && (!inTrigger || last.Is("END") && beforeLast.Is(";")) {
			return sql[:t.End()], sql[t.End():], true
		}
	}
	return sql, "", false
}

func startsTrigger(sql string) bool {
	t := Next(sql, 0)
	for t.Is("EXPLAIN") || t.Is("QUERY") || t.Is("PLAN") {
		t = Next(sql, t.End())
	}
	if !t.Is("CREATE") {
		return false
	}
	if t = Next(sql, t.End()); t.Is("TEMP") || t.Is("TEMPORARY") {
		t = Next(sql, t.End())
	}
	return t.Is("TRIGGER")
}

// Statements returns each statement of a script that is more than space, comments and a semicolon.
func Statements(script string) []string { return SQLite.Statements(script) }

// Statements is the package's [Statements], in this lexicon.
func (l Lexicon) Statements(script string) (statements []string) {
	for script != "" {
		var statement string
		statement, script, _ = l.Cut(script)
		if first := Next(statement, 0); first.Kind != End && !first.Is(";") {
			statements = append(statements, statement)
		}
	}
	return statements
}
