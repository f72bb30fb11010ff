package migrate

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// drop is DROP of several things, and of what others depend on. With foreign keys on,
// SQLite alone would delete the rows of the tables that refer to one, where PostgreSQL drops only the key.
func (m *migration) drop(s *syntax.Drop) {
	if s.Kind != "TABLE" && s.Kind != "VIEW" {
		for _, name := range s.Names {
			must(m.db.Run(m.Print(&syntax.Drop{Kind: s.Kind, IfExists: s.IfExists, Names: []*syntax.TableName{name}})))
		}
		return
	}
	var doomed []object
	for _, name := range s.Names {
		if _, exists := m.find(name.Schema, name.Name); !exists && s.IfExists {
			continue
		}
		found := m.require(name)
		if !strings.EqualFold(found.kind, s.Kind) {
			m.fail(name, sqlstate.WrongObjectType, "%s is a %s", excerpt.Quoted(found.name), found.kind)
		}
		doomed = including(doomed, found)
	}
	for i := 0; i < len(doomed); i++ {
		m.expectNoMaterializedView(s, doomed[i])
		for _, dependent := range slices.Concat(m.viewsOver(doomed[i]), m.referrersOf(doomed[i])) {
			if s.Behavior != "CASCADE" && !slices.ContainsFunc(doomed, dependent.is) {
				m.fail(s, sqlstate.DependentObjectsExist, "the %s %s depends on %s; drop that first, or add CASCADE",
					dependent.kind, excerpt.Quoted(dependent.name), excerpt.Quoted(doomed[i].name))
			}
			if dependent.kind == "view" {
				doomed = including(doomed, dependent)
			} else {
				m.dropKeysTo(doomed[i], dependent)
			}
		}
	}
	for _, o := range slices.Backward(doomed) {
		if m.restrictsItself(o) {
			m.dropKeysTo(o, o)
		}
		must(m.db.Run("DROP " + o.kind + " " + o.String()))
	}
}

func (m *migration) expectNoMaterializedView(s *syntax.Drop, table object) {
	if table.schema != "main" || m.lookUp("main", "jsonb_streams") == nil {
		return
	}
	const overIt = "SELECT name FROM main.jsonb_streams WHERE base = ?1 COLLATE NOCASE AND name <> ?1"
	if views := m.rows(overIt, table.name); len(views) > 0 {
		m.refuse(s, "dropping a table that the materialized view "+excerpt.Quoted(views[0][0])+" reads", "drop that first")
	}
}

// restrictsItself reports whether a key of a table's own may keep SQLite from deleting all of its rows.
func (m *migration) restrictsItself(table object) bool {
	return strings.Contains(strings.ToUpper(table.sql), "RESTRICT") && m.refersTo(table, table)
}

func (o object) is(other object) bool { return o.schema == other.schema && o.name == other.name }

func including(list []object, o object) []object {
	if slices.ContainsFunc(list, o.is) {
		return list
	}
	return append(list, o)
}

func (m *migration) dropKeysTo(parent, child object) {
	m.redefine(child, func(definition *syntax.CreateTable) {
		removeConstraints(definition, func(c syntax.TableConstraint) bool {
			references := sqltoken.Next(c.Tail, 0)
			return c.Kind == syntax.ForeignKey &&
				sqltoken.SameName(sqltoken.Next(c.Tail, references.End()).Value(), parent.name)
		})
	})
}

// truncation is a TRUNCATE.
type truncation struct {
	names              []*syntax.TableName
	restarts, cascades bool
}

func readTruncation(tree *syntax.Tree, r *sqltoken.Reader) (t truncation) {
	r.Accept("TABLE")
	for more := true; more; more = r.Accept(",") {
		r.Accept("ONLY")
		name := &syntax.TableName{Name: syntax.Ident(r.Take().Text)}
		if r.Accept(".") {
			name.Schema, name.Name = name.Name, syntax.Ident(r.Take().Text)
		}
		t.names = append(t.names, name)
	}
	t.restarts = r.Accept("RESTART IDENTITY")
	r.Accept("CONTINUE IDENTITY")
	t.cascades = r.Accept("CASCADE")
	r.Accept("RESTRICT")
	r.Accept(";")
	if r.Token.Kind != sqltoken.End {
		tree.Fail(
			r.Token.Start,
			sqlstate.SyntaxError,
			"expected the end of TRUNCATE, found %s",
			excerpt.Quoted(r.Token.Text),
		)
	}
	return t
}

func (m *migration) truncate(t truncation) {
	var tables []object
	for _, name := range t.names {
		tables = including(tables, m.require(name))
	}
	for i := 0; i < len(tables); i++ {
		for _, referrer := range m.referrersOf(tables[i]) {
			if !t.cascades && !slices.ContainsFunc(tables, referrer.is) {
				m.Refuse(0, "TRUNCATE of a table that "+excerpt.Quoted(referrer.name)+" refers to", "name both, or add CASCADE")
			}
			tables = including(tables, referrer)
		}
	}
	m.empty(tables)
	for _, table := range tables {
		if t.restarts && m.lookUp(table.schema, "sqlite_sequence") != nil {
			m.exec("DELETE FROM "+inSchema(table.schema, "sqlite_sequence")+" WHERE name = ?", table.name)
		}
	}
}

// empty deletes from each table once none refers to it. It defers the keys only for a cycle, since to turn
// that off again has SQLite forget the deferred keys that the transaction has broken.
func (m *migration) empty(tables []object) {
	for len(tables) > 0 {
		isLeft := func(other object) bool { return slices.ContainsFunc(tables, other.is) }
		at := slices.IndexFunc(tables, func(table object) bool { return !slices.ContainsFunc(m.referrersOf(table), isLeft) })
		if at < 0 || m.restrictsItself(tables[at]) {
			m.emptyCycle(tables)
			return
		}
		m.exec("DELETE FROM " + tables[at].String())
		tables = slices.Concat(tables[:at], tables[at+1:])
	}
}

func (m *migration) emptyCycle(tables []object) {
	m.withPragma("defer_foreign_keys", func() {
		for _, table := range slices.Backward(tables) {
			m.exec("DELETE FROM " + table.String())
		}
		for _, table := range m.objects(tables[0].schema, "type = 'table' AND sql LIKE '%deferred%'") {
			if m.breaksForeignKeys(table) {
				m.Refuse(0, "TRUNCATE of tables that refer to each other, while a deferred key is broken,", "truncate first")
			}
		}
	})
}
