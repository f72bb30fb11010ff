package exprs

import (
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/interval"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// LowerTumble replaces the interval in TUMBLE and its relatives with its length in seconds.
//
//	TUMBLE(at, INTERVAL '1' MINUTE)
//	TUMBLE(at, 60)
func LowerTumble(l *rewrite.Lowering, e *syntax.Call) {
	if l.Callees[e].Function == nil || !strings.HasPrefix(e.Name.Key(), "tumble") {
		return
	}
	length, isCast := e.Args[1].(*syntax.Cast)
	if !isCast || length.Form != syntax.CastPrefix {
		if e.Name.Is("tumble_end") {
			l.Fail(rewrite.PlaceOf(e), sqlstate.SyntaxError, "call it as TUMBLE_END(time, INTERVAL '1' MINUTE)")
		}
		return
	}
	r := sqltoken.NewReader(l.Text(length))
	seconds := interval.Read(r).Seconds()
	l.Check(rewrite.PlaceOf(length), r.Err())
	e.Args[1] = &syntax.Literal{Kind: syntax.NumberLiteral, Text: strconv.FormatFloat(seconds, 'f', -1, 64)}
}
