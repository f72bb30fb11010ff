// Package ginmarker spells a gin index in SQLite's syntax, as an ordinary index whose condition no row meets.
//
//	CREATE INDEX i ON t USING gin (doc jsonb_path_ops) WHERE live
//	CREATE INDEX i ON t (doc) WHERE 'gin jsonb_path_ops' = '' AND (live)
//
// This marker holds no entries. It keeps the definition in the schema, where SQLite renames
// and drops it with its table. The compiler writes it, and package index reads it.
package ginmarker

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// Class is an operator class.
type Class string

// The classes. Only an index of WithKeys can find a key by itself.
const (
	WithKeys   Class = "jsonb_ops"
	ValuesOnly Class = "jsonb_path_ops"
)

// Prefix starts the string that marks an index. The classes follow, one for each term.
const Prefix = "gin "

// Mark makes a marker of an index whose terms have these classes.
func Mark(marker *syntax.CreateIndex, classes []Class) {
	var names []string
	for _, class := range classes {
		names = append(names, string(class))
	}
	var never syntax.Expr = &syntax.Binary{X: syntax.NewString(Prefix + strings.Join(names, " ")), Op: "=", Y: syntax.NewString("")}
	if marker.Where != nil {
		never = &syntax.Binary{X: never, Op: "AND", Y: &syntax.Paren{X: marker.Where}}
	}
	marker.Where = never
	marker.Remake()
}

// Read undoes [Mark]: it returns a marker's classes, and the condition that the user wrote. Any other index has no classes.
func Read(marker *syntax.CreateIndex) (classes []Class, where syntax.Expr) {
	never, _ := marker.Where.(*syntax.Binary)
	if never != nil && never.Op == "AND" {
		where = never.Y
		never, _ = never.X.(*syntax.Binary)
	}
	if never == nil || never.Op != "=" {
		return nil, nil
	}
	mark, _ := syntax.StringOf(never.X)
	names, isMark := strings.CutPrefix(mark, Prefix)
	if other, isString := syntax.StringOf(never.Y); !isMark || !isString || other != "" {
		return nil, nil
	}
	for name := range strings.FieldsSeq(names) {
		if Class(name) != WithKeys && Class(name) != ValuesOnly {
			return nil, nil
		}
		classes = append(classes, Class(name))
	}
	return classes, where
}
