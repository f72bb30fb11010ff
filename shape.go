package sqlitejsonb

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// shape is what a statement's text tells of how to run it.
type shape struct {
	changesRows bool // it is an INSERT, UPDATE, DELETE or REPLACE
	selects     bool
	// givesNoRows is false in any doubt. Such a statement ends at its first step.
	givesNoRows bool
}

// shapeOf must see every statement that the connection runs, so that it can notice PRAGMA count_changes.
func (c *Conn) shapeOf(sql string) shape {
	switch verb := mainVerb(sql); {
	case verb.Is("INSERT"), verb.Is("UPDATE"), verb.Is("DELETE"), verb.Is("REPLACE"):
		return shape{changesRows: true, givesNoRows: !mentions(sql, "returning")}
	case verb.Is("SELECT"), verb.Is("VALUES"):
		return shape{selects: true}
	case verb.Is("BEGIN"), verb.Is("COMMIT"), verb.Is("END"), verb.Is("ROLLBACK"), verb.Is("SAVEPOINT"), verb.Is("RELEASE"),
		verb.Is("CREATE"), verb.Is("DROP"):
		return shape{givesNoRows: true}
	case verb.Is("PRAGMA") && mentions(sql, "count_changes"):
		c.writesMayGiveRows = true
	}
	return shape{}
}

// mainVerb returns a statement's first word, or the first after its WITH clause.
func mainVerb(sql string) sqltoken.Token {
	t := sqltoken.Next(sql, 0)
	for t.Is(";") {
		t = sqltoken.Next(sql, t.End())
	}
	if !t.Is("WITH") {
		return t
	}
	var last sqltoken.Token
	for depth := 0; t.Kind != sqltoken.End; last, t = t, sqltoken.Next(sql, t.End()) {
		switch {
		case depth == 0 && last.Is(")") && !t.Is("AS") && !t.Is(","):
			return t
		case t.Is("("):
			depth++
		case t.Is(")"):
			depth--
		}
	}
	return t
}

// mentions reports whether text holds a lower-case word in any case, even inside a string or a longer word.
// It jumps between the places of the word's last letter, which costs far less than reading tokens.
func mentions(text, word string) bool {
	last := word[len(word)-1]
	for _, letter := range [...]byte{last, last - 'a' + 'A'} {
		for end := len(word) - 1; end < len(text); {
			skipped := strings.IndexByte(text[end:], letter)
			if skipped < 0 {
				break
			}
			end += skipped + 1
			if strings.EqualFold(text[end-len(word):end], word) {
				return true
			}
		}
	}
	return false
}
