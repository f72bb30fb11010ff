package flatten

import (
	"cmp"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonfile"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/survey"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// names is those that are taken, as SQLite compares them.
type names map[string]bool

// take reports whether the name was free.
func (n names) take(name string) bool {
	folded := sqltoken.FoldName(name)
	wasFree := !n[folded]
	n[folded] = true
	return wasFree
}

// takeLike takes the name, with a number if need be.
func (n names) takeLike(name string) string {
	for i := 1; ; i++ {
		if n.take(numbered(name, i)) {
			return numbered(name, i)
		}
	}
}

// claim is a wish for a name.
type claim struct {
	name   *string
	wanted string
	isKey  bool // the name is a key, letter for letter
}

// grant lets the key a_b keep its name beside a.b, whichever comes first, and numbers only those that are left.
func (n names) grant(claims []claim) {
	for _, keysOnly := range []bool{true, false} {
		for _, c := range claims {
			if *c.name == "" && (c.isKey || !keysOnly) && n.take(c.wanted) {
				*c.name = c.wanted
			}
		}
	}
	for _, c := range claims {
		if *c.name == "" {
			*c.name = n.takeLike(c.wanted)
		}
	}
}

// nameFor joins the keys of a path. It is "" if there are none.
func nameFor(path jsonfile.Path) (name string) {
	for _, step := range path {
		if step.Kind == jsonfile.ByKey {
			name = survey.JoinNames(name, step.Key)
		}
	}
	return name
}

func columnNameFor(path jsonfile.Path) string { return cmp.Or(nameFor(path), "value") }

func (t *table) childNameFor(path jsonfile.Path) string {
	return t.name + "_" + cmp.Or(nameFor(path), "items")
}

func (p *Plan) nameChildren(t *table) {
	var claims []claim
	for _, child := range t.children {
		wanted := t.childNameFor(child.path)
		if child.stored == nil {
			child.stored = t.stored.adoptChild(wanted)
		}
		if child.stored != nil {
			child.name = child.stored.name
		}
		claims = append(claims, claim{&child.name, wanted, nameFor(child.path) == child.path[0].Key})
	}
	p.names.grant(claims)
}

func (t *table) nameColumns() {
	var claims []claim
	taken := t.stored.columnNames()
	for _, c := range t.columns {
		if c.stored != nil {
			c.name = c.stored.name
		}
		wanted := columnNameFor(c.path)
		claims = append(claims, claim{&c.name, wanted, len(c.path) == 1 && wanted == c.path[0].Key})
	}
	taken.grant(claims)
}
