package matview

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// base is the table that a view reads, and how its rows can be told apart.
type base struct {
	name    string
	columns []string
	// key identifies a row: the rowid, or the primary key of a table without one.
	key      []keyColumn
	hasRowid bool
	// uniques are the other ways in which REPLACE can push a row out, and indexes the statements that made them.
	uniques [][]keyColumn
	indexes []string
}

type keyColumn struct{ name, collation string }

// rowidName returns a name for the rowid that is not a column's.
func rowidName(columns []string) (string, bool) {
	for _, name := range []string{"rowid", "_rowid_", "oid"} {
		if !slices.ContainsFunc(columns, func(column string) bool { return sqltoken.SameName(column, name) }) {
			return name, true
		}
	}
	return "", false
}

func (p *builder) inspect(name string) (b base) {
	found := p.rows(`SELECT name, type, wr FROM pragma_table_list WHERE schema = 'main' AND name = ? COLLATE NOCASE`, name)
	if e, _ := p.find(name); len(found) == 0 || found[0][1] != "table" || e.kind == kindView {
		p.Fail(codeWrongKind.Errorf("it cannot be maintained: %s is not a source or an ordinary table of the main database", excerpt.Quoted(name)))
		return b
	}
	b.name, b.hasRowid = found[0][0], found[0][2] == "0"
	for _, column := range p.rows(`SELECT name FROM pragma_table_xinfo(?, 'main')`, name) {
		b.columns = append(b.columns, column[0])
	}
	if rowid, ok := rowidName(b.columns); b.hasRowid {
		if b.key = []keyColumn{{rowid, "BINARY"}}; !ok {
			p.Fail(codeWrongKind.Errorf("it cannot be maintained: columns hide every name of the table's rowid"))
		}
	}

	for _, index := range p.rows(`SELECT i.name, i.origin, m.sql FROM pragma_index_list(?, 'main') AS i
		LEFT JOIN main.sqlite_master AS m ON m.name = i.name AND m.type = 'index' WHERE i."unique"`, name) {
		var columns []keyColumn
		onExpression := false
		for _, column := range p.rows(`SELECT name, coll, cid FROM pragma_index_xinfo(?, 'main') WHERE key`, index[0]) {
			columns, onExpression = append(columns, keyColumn{column[0], column[1]}), onExpression || strings.HasPrefix(column[2], "-")
		}
		switch {
		case index[1] == "pk" && !b.hasRowid:
			b.key = columns
		case !onExpression:
			b.uniques, b.indexes = append(b.uniques, columns), append(b.indexes, index[2])
		}
	}
	return b
}
