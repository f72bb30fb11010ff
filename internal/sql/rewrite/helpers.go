package rewrite

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// CallHelper records that the statement needs a helper table, and returns the name to call it by. If SQLite could not
// call the table, the error points at the node at.
func (l *Lowering) CallHelper(at syntax.Node, table helper.Table) syntax.Ident {
	l.Check(PlaceOf(at), table.Check())
	name := syntax.Quote(table.Name())
	l.Helpers = append(l.Helpers, table)
	l.helperNames = append(l.helperNames, name)
	return name
}

// HelperNamed returns the table for which [Lowering.CallHelper] returned name.
func (l *Lowering) HelperNamed(name syntax.Ident) (_ helper.Table, found bool) {
	if at := slices.Index(l.helperNames, name); at >= 0 {
		return l.Helpers[at], true
	}
	return helper.Table{}, false
}

// ForgetHelper undoes one [Lowering.CallHelper], for a call that is being replaced.
// It keeps the helper if any node has been copied, since a copy of the call may still need it.
func (l *Lowering) ForgetHelper(name syntax.Ident) {
	if at := slices.Index(l.helperNames, name); at >= 0 && l.copied == 0 {
		l.Helpers, l.helperNames = slices.Delete(l.Helpers, at, at+1), slices.Delete(l.helperNames, at, at+1)
	}
}
