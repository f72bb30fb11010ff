package flatten

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonfile"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// storedTable is a table that an earlier load made. A nil one has nothing in it.
type storedTable struct {
	name string
	located
	columns  []*storedColumn
	byPath   map[string]*storedColumn
	children []*storedTable
}

type storedColumn struct {
	name string
	located
	sqlType
}

// located is what a comment in the schema says. A tool that makes a table again may drop it, and then the name must serve.
type located struct {
	path      jsonfile.Path
	hasPath   bool
	isAdopted bool
}

// comment is the path as it stands between a column's name and its type, where ALTER TABLE keeps it.
func comment(path jsonfile.Path) string {
	return "/* " + strings.ReplaceAll(path.String(), "*/", `*\/`) + " */"
}

// commentsIn returns the path that follows each name in a CREATE TABLE.
func commentsIn(statement string) map[string]located {
	found := map[string]located{}
	for t := sqltoken.Next(statement, 0); t.Kind != sqltoken.End; t = sqltoken.Next(statement, t.End()) {
		rest, isComment := strings.CutPrefix(statement[t.End():], " /* $")
		text, _, _ := strings.Cut(rest, " */")
		if !isComment {
			continue
		}
		if path, err := jsonfile.ParsePath("$" + text); err == nil {
			found[t.Value()] = located{path: path, hasPath: true}
		}
	}
	return found
}

// readStored returns nil if the job's table is not there.
func (p *Plan) readStored() (*storedTable, error) {
	var name, kind string
	p.names = names{}
	statements := map[string]string{}
	childrenOf := map[string][]string{} // by the parent's name in lower case
	objects, err := schema.All(p.db, p.job.Schema)
	for _, o := range objects {
		if o.Kind == schema.Trigger { // these have names of their own
			continue
		}
		p.names.take(o.Name)
		statements[o.Name] = o.SQL
		if sqltoken.SameName(o.Name, p.job.Table) {
			name, kind = o.Name, o.Kind
		}
		for _, key := range o.ForeignKeys() {
			if parent := sqltoken.FoldName(key.Parent); slices.Contains(key.Columns, parentColumn) {
				childrenOf[parent] = append(childrenOf[parent], o.Name)
			}
		}
	}
	if err != nil || kind == "" {
		return nil, err
	}
	const isOurs = `SELECT name FROM pragma_table_info(?, ?) WHERE name = '` + idColumn + `' AND pk AND type = 'INTEGER'`
	if key, err := p.db.Texts(isOurs, name, p.job.Schema); err != nil {
		return nil, err
	} else if key == nil {
		return nil, fmt.Errorf("the %s %s was not made by flatten, since it has no key %s; choose another name", kind, sqltoken.QuoteName(name), idColumn)
	}
	return p.readTable(name, idColumn, statements, childrenOf)
}

func (p *Plan) readTable(name, locator string, statements map[string]string, childrenOf map[string][]string) (*storedTable, error) {
	comments := commentsIn(statements[name])
	t := &storedTable{name: name, located: comments[locator], byPath: map[string]*storedColumn{}}
	err := p.db.Query(`SELECT name, type FROM pragma_table_xinfo(?, ?)`, func(row []bridge.Value) error {
		c := &storedColumn{name: strings.Clone(row[0].Bytes()), sqlType: typeDeclaredAs(row[1].Bytes())}
		if c.name != locator && comments[c.name].hasPath {
			c.located = comments[c.name]
			t.byPath[c.path.String()] = c
		}
		t.columns = append(t.columns, c)
		return nil
	}, name, p.job.Schema)
	if err != nil {
		return nil, err
	}
	children := childrenOf[sqltoken.FoldName(name)]
	delete(childrenOf, sqltoken.FoldName(name)) // a table could be its own ancestor
	for _, childName := range children {
		child, err := p.readTable(childName, parentColumn, statements, childrenOf)
		if err != nil {
			return nil, err
		}
		t.children = append(t.children, child)
	}
	return t, nil
}

func (t *storedTable) column(path jsonfile.Path) *storedColumn {
	if t == nil {
		return nil
	}
	return t.byPath[path.String()]
}

func (t *storedTable) child(path jsonfile.Path) *storedTable {
	if t == nil {
		return nil
	}
	for _, child := range t.children {
		if child.hasPath && slices.Equal(child.path, path) {
			return child
		}
	}
	return nil
}

// adoptColumn returns a column of that name that has no path, if it holds such values as it is.
func (t *storedTable) adoptColumn(name string, values typed) *storedColumn {
	if t == nil {
		return nil
	}
	for _, c := range t.columns {
		if !c.hasPath && !c.isAdopted && sqltoken.SameName(c.name, name) && widest(typed{sqlType: c.sqlType}, values) == c.sqlType {
			c.isAdopted = true
			return c
		}
	}
	return nil
}

func (t *storedTable) adoptChild(name string) *storedTable {
	if t == nil {
		return nil
	}
	for _, child := range t.children {
		if !child.hasPath && !child.isAdopted && sqltoken.SameName(child.name, name) {
			child.isAdopted = true
			return child
		}
	}
	return nil
}

func (t *storedTable) columnNames() names {
	taken := names{}
	if t != nil {
		for _, c := range t.columns {
			taken.take(c.name)
		}
	}
	return taken
}

// paths lists those of t's columns and child tables.
func (t *storedTable) paths() (paths []jsonfile.Path) {
	if t == nil {
		return nil
	}
	for _, c := range t.columns {
		paths = append(paths, c.path)
	}
	for _, child := range t.children {
		paths = append(paths, child.path)
	}
	return paths
}

// hasInside reports whether a column or a child table holds something from inside the values at a path.
func (t *storedTable) hasInside(path jsonfile.Path) bool {
	return slices.ContainsFunc(t.paths(), func(other jsonfile.Path) bool { return isInside(other, path) })
}

func isInside(inner, outer jsonfile.Path) bool {
	return len(inner) > len(outer) && slices.Equal(inner[:len(outer)], outer)
}

// hasKey reports whether earlier records had a member.
func (t *storedTable) hasKey(key string) bool {
	path := jsonfile.Path{{Key: key}}
	return t.column(path) != nil || t.hasInside(path)
}

// tellObjects says which objects were taken for maps and which were not, so that new ones are taken likewise.
func (t *storedTable) tellObjects(isMap map[string]bool, place string) {
	if t == nil {
		return
	}
	follow := func(path jsonfile.Path) string {
		at := place
		for _, step := range path {
			if step != everyElement {
				isMap[at] = isMap[at] || step == everyMember
				at += step.String()
			}
		}
		return at
	}
	for _, c := range t.columns {
		follow(c.path)
	}
	for _, child := range t.children {
		if child.hasPath {
			child.tellObjects(isMap, follow(child.path))
		}
	}
}
