package casts

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
)

// This file writes the calls of jsonb_cast, by which the dialects without strict types cast.
//
//	doc::int
//	CAST(jsonb_cast(doc, 'INT FROM JSONB, dialect=postgres') AS INTEGER)

// castByName returns a call of jsonb_cast, which is told the types by name.
func castByName(l *rewrite.Lowering, x syntax.Expr, to sqltype.Type) syntax.Expr {
	conversion, from := to.Canonical(l.Rules.TypeNames), l.TypeOf(x)
	if from.IsJSON() {
		conversion += " FROM JSONB"
	} else if from == builtin.Boolean {
		conversion += " FROM BOOLEAN"
	}
	mayBeLong := (to.Family == sqltype.Decimal || to.Family == sqltype.JSON) && MayBeLongNumber(x)
	call := syntax.NewCall("jsonb_cast", x, WithOptions(l, conversion, mayBeLong))
	if affinity := to.Declared(); affinity == "INTEGER" || affinity == "TEXT" {
		return &syntax.Cast{X: call, Type: affinity}
	}
	return call
}

// WithOptions returns the last argument of jsonb_cast or jsonb_evaluate: text, then the dialect, and then a version if
// the result may be a number too long for a REAL.
func WithOptions(l *rewrite.Lowering, text string, mayBeLong bool) syntax.Expr {
	if d := l.Rules.Conversions; d != jsontable.SQLite {
		text += ", dialect=" + d.String()
	}
	if mayBeLong {
		text += NumbersByValue
	}
	return syntax.NewString(text)
}

// The versions that may end the last argument of jsonb_cast or jsonb_evaluate. They say how a long number is returned.
const (
	// NumbersByValue asks for a REAL wherever one stands for the same number, and otherwise for text.
	NumbersByValue = ", version=2.1"
	// IntegersAsReal is what the indexes of 0.2.0 have instead. It also rounds some long integers to a REAL.
	IntegersAsReal = ", version=2"
)

// WithoutVersion returns the last argument of jsonb_cast or jsonb_evaluate without any version.
func WithoutVersion(options string) string {
	return strings.TrimSuffix(strings.TrimSuffix(options, NumbersByValue), IntegersAsReal)
}
