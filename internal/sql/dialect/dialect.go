// Package dialect is the one table of the SQL dialects, and of the rules in which they differ.
//
//	if d.Rules().NullsLast { ... }
//
// Code asks for the rule that it needs, and never which dialect it has. The dialects are not ordered.
// To make a dialect differ in a new way, add a field to [Rules] and set it in that dialect's row.
package dialect

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Dialect says whose meaning a statement has where the engines differ.
type Dialect uint8

// The dialects.
const (
	SQLite Dialect = iota
	MySQL
	Postgres
	Postgres18
)

// All lists the dialects.
var All = [...]Dialect{SQLite, MySQL, Postgres, Postgres18}

// Rules returns the dialect's row of the table. The caller must not change it.
func (d Dialect) Rules() *Rules { return &table[d] }

// String returns the name that [Parse] reads.
func (d Dialect) String() string { return table[d].Name }

// Parse reads a dialect's name, in any case.
func Parse(name string) (Dialect, error) {
	var names []string
	for _, d := range All {
		if strings.EqualFold(name, d.String()) {
			return d, nil
		}
		names = append(names, d.String())
	}
	return 0, sqlstate.InvalidParameter.Errorf("there is no dialect %s; use %s", excerpt.Quoted(name), strings.Join(names, ", "))
}
