package sqltoken

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Reader is the footing of a recursive-descent parser. It keeps its first error and
// from then on shows only the end of the text, so a parser checks [Reader.Err] once.
type Reader struct {
	Token   Token // the next token
	lexicon Lexicon
	sql     string
	end     int
	err     error
}

// NewReader returns a Reader at the first token of sql.
func NewReader(sql string) *Reader { return SQLite.NewReader(sql) }

// NewReader is the package's [NewReader], in this lexicon.
func (l Lexicon) NewReader(sql string) *Reader {
	return &Reader{lexicon: l, sql: sql, Token: l.Next(sql, 0)}
}

// Err returns the first error.
func (r *Reader) Err() error { return r.err }

// Take returns the next token and moves past it.
func (r *Reader) Take() Token {
	t := r.Token
	r.Token, r.end = r.lexicon.Next(r.sql, t.End()), t.End()
	return t
}

// TakeQualified takes a name, and the schema before it if there is one. Otherwise schema is the zero Token.
func (r *Reader) TakeQualified() (schema, name Token) {
	name = r.Take()
	if r.Accept(".") {
		return name, r.Take()
	}
	return Token{}, name
}

// End returns the offset just past the last token that was taken.
func (r *Reader) End() int { return r.end }

// after returns a Reader that has moved past phrase, if phrase is next.
func (r Reader) after(phrase string) (Reader, bool) {
	for part := range strings.SplitSeq(phrase, " ") {
		if !r.Token.Is(part) {
			return r, false
		}
		r.Take()
	}
	return r, true
}

// At reports whether phrase, upper-case keywords and symbols with a space between each, is next.
func (r *Reader) At(phrase string) bool {
	_, found := r.after(phrase)
	return found
}

// Peek returns the token after the next.
func (r *Reader) Peek() Token { return r.lexicon.Next(r.sql, r.Token.End()) }

// Accept moves past phrase if it is next.
func (r *Reader) Accept(phrase string) bool {
	moved, found := r.after(phrase)
	if found {
		*r = moved
	}
	return found
}

// SkipPast moves past the first place that has phrase, or else to the end. It reports whether it found the phrase.
func (r *Reader) SkipPast(phrase string) bool {
	for ; r.Token.Kind != End; r.Take() {
		if r.Accept(phrase) {
			return true
		}
	}
	return false
}

// Skip moves past the next token. If that opens parentheses, it moves past all that they hold.
func (r *Reader) Skip() {
	if !r.Take().Is("(") {
		return
	}
	for depth := 1; depth > 0 && r.Token.Kind != End; {
		if t := r.Take(); t.Is("(") {
			depth++
		} else if t.Is(")") {
			depth--
		}
	}
}

// SkipItem moves to the comma or the closing parenthesis that ends an item of a list.
func (r *Reader) SkipItem() {
	for r.Token.Kind != End && !r.At(",") && !r.At(")") {
		r.Skip()
	}
}

// Expect moves past phrase, which must be next.
func (r *Reader) Expect(phrase string) {
	if !r.Accept(phrase) {
		r.Expected(phrase)
	}
}

// Expected fails with a syntax error that says what should have come next.
func (r *Reader) Expected(what string) {
	found := "the end"
	if r.Token.Kind != End {
		found = excerpt.Quoted(r.Token.Text)
	}
	r.Fail(sqlstate.SyntaxError.Errorf("expected %s, found %s", what, found))
}

// Fail records err, unless it is nil or not the first.
func (r *Reader) Fail(err error) {
	if err != nil && r.err == nil {
		r.err, r.Token = err, Token{Start: len(r.sql)}
	}
}
