package flatten

import (
	"cmp"
	"strconv"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonfile"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/survey"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// What would need more tables, or more columns in one, stays JSON.
const maxTables, maxColumns = 500, 1900

const sqliteMaxColumns = 2000

// The columns that are ours. No key gives a name that starts with an underscore.
const idColumn, parentColumn, ordinalColumn, keyColumn = "_id", "_parent", "_n", "_key"

var (
	everyElement = jsonfile.Step{Kind: jsonfile.EveryElement}
	everyMember  = jsonfile.Step{Kind: jsonfile.EveryMember}
)

// table has a row for each record, or for each item of an array or a map in its parent's rows.
type table struct {
	name     string
	parent   *table
	path     jsonfile.Path // from a row of the parent
	stored   *storedTable  // nil if it is new
	node     *survey.Node
	own      []string // our columns, which come first
	columns  []*column
	slot     *slot
	children []*table

	rows
}

// column holds the values at one path.
type column struct {
	path   jsonfile.Path // from the row's own value
	name   string
	place  int // in a row
	typed  typed
	stored *storedColumn // nil if it is new
}

// slot says what becomes of the values at one path, by their kind.
type slot struct {
	key     string
	column  *column // takes whatever the others do not
	list    *table  // takes arrays
	entries *table  // takes objects, if they are maps
	fields  []*slot // take the members of objects
	byKey   map[string]*slot

	listsObjects bool // the list takes an object too, as an array of one
}

func (p *Plan) layOut(root *survey.Node, stored *storedTable) {
	top := &table{name: p.job.Table, path: p.Path, stored: stored, node: root, own: []string{idColumn}}
	for i := range p.keys {
		top.own = append(top.own, numbered(keyColumn, i+1))
	}
	if stored != nil {
		top.name = stored.name
	}
	p.names.take(top.name)
	p.tables = []*table{top}
	// The list grows meanwhile, so that the shallow tables are the ones that get in under the limit.
	for i := 0; i < len(p.tables); i++ {
		t := p.tables[i]
		t.slot = p.slotFor(t, t.node, nil, deepestThatFits(t.node))
		p.nameChildren(t)
	}
}

// slotFor spreads objects over columns to the given depth.
func (p *Plan) slotFor(t *table, n *survey.Node, path jsonfile.Path, depth int) *slot {
	s := &slot{key: n.Key}
	isList := holdsObjects(n.Element) || t.stored.child(path.With(everyElement)) != nil && n.HasContainers()
	hasNoRoom := depth == 0 && len(n.Fields) > 0 || len(p.tables) >= maxTables && (isList || n.Values != nil)
	if n.Opaque || hasNoRoom {
		s.column = t.addColumn(path, typed{sqlType: jsonType})
		return s
	}
	if isList {
		p.addList(t, s, n, path)
	}
	if n.Values != nil && n.Has(jsonb.Object) {
		s.entries = p.addTable(t, path.With(everyMember), n.Values)
	}
	if len(n.Fields) > 0 {
		s.byKey = map[string]*slot{}
	}
	if wanted, isNeeded := t.restOf(n, s, path); isNeeded {
		s.column = t.addColumn(path, wanted)
	}
	for _, field := range n.Fields {
		inner := p.slotFor(t, field, path.With(jsonfile.Step{Key: field.Key}), depth-1)
		s.fields, s.byKey[field.Key] = append(s.fields, inner), inner
	}
	return s
}

func (p *Plan) addList(t *table, s *slot, n *survey.Node, path jsonfile.Path) {
	// A row's own value is no field, and so stays in its row.
	if s.listsObjects = len(path) > 0; s.listsObjects && n.Has(jsonb.Object) {
		n.FoldObjects()
	}
	s.list = p.addTable(t, path.With(everyElement), cmp.Or(n.Element, &survey.Node{}))
	if s.listsObjects {
		p.planMove(s.list, path)
	}
}

// restOf returns the type of a column for those of n's values that s has no other place for. An empty
// array or object holds no value, so it is kept only where the column would otherwise be all NULL.
func (t *table) restOf(n *survey.Node, s *slot, path jsonfile.Path) (_ typed, isNeeded bool) {
	isSpread := s.list != nil || s.entries != nil || s.byKey != nil || t.stored.hasInside(path)
	switch {
	case s.list == nil && n.Element != nil:
		return typed{sqlType: jsonType}, true
	case n.HasScalars():
		return scalarTypeOf(n), true
	case isSpread || len(path) == 0:
		return typed{}, false
	}
	return typed{hasEmpties: n.HasContainers()}, true
}

func holdsObjects(element *survey.Node) bool {
	return element != nil && (element.Has(jsonb.Object) || holdsObjects(element.Element))
}

func (t *table) addColumn(path jsonfile.Path, wanted typed) *column {
	c := &column{path: path, typed: wanted, place: len(t.own) + len(t.columns)}
	t.columns = append(t.columns, c)
	return c
}

func (p *Plan) addTable(parent *table, path jsonfile.Path, n *survey.Node) *table {
	t := &table{parent: parent, path: path, node: n, stored: parent.stored.child(path)}
	t.own = []string{idColumn, parentColumn, ordinalColumn}
	if path[len(path)-1] == everyMember {
		t.own = append(t.own, keyColumn)
	}
	p.tables, parent.children = append(p.tables, t), append(parent.children, t)
	return t
}

// deepestThatFits returns how many levels of objects one table has room for.
func deepestThatFits(n *survey.Node) (depth int) {
	for depth = 1; ; depth++ {
		switch width, isCut := widthOf(n, depth+1); {
		case width > maxColumns:
			return depth
		case !isCut:
			return depth + 1
		}
	}
}

// widthOf returns the most columns that n may need.
func widthOf(n *survey.Node, depth int) (width int, isCut bool) {
	if depth == 0 || len(n.Fields) == 0 {
		return 1, len(n.Fields) > 0
	}
	if n.Only() != jsonb.Object {
		width = 1
	}
	for _, field := range n.Fields {
		inner, isInnerCut := widthOf(field, depth-1)
		width, isCut = width+inner, isCut || isInnerCut
	}
	return width, isCut
}

// numbered returns name, name_2, name_3 and so on.
func numbered(name string, n int) string {
	if n == 1 {
		return name
	}
	return name + "_" + strconv.Itoa(n)
}
