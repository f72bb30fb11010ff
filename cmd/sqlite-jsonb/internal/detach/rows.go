package detach

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// This file moves rows out to the staging database, and back.

// stage keeps a query's rows in a new table, and returns its name. The columns c0, c1... have no type, so no value is converted.
func (j *job) stage(db connection, query string, width int) (table string, err error) {
	j.stagedTables++
	table = "staging.t" + strconv.Itoa(j.stagedTables)
	columns := make([]string, width)
	for i := range columns {
		columns[i] = stagedColumn(i)
	}
	return table, db.exec("CREATE TABLE "+table+" ("+strings.Join(columns, ", ")+")", "INSERT INTO "+table+" "+query)
}

func stagedColumn(i int) string { return "c" + strconv.Itoa(i) }

func (j *job) stageTable(db connection, t *remadeTable) error {
	columns, err := db.columnsOf(t.Name)
	if err != nil {
		return err
	}
	if t.columns, err = rowidOf(db, t.Name, columns); err != nil {
		return err
	}
	for _, c := range columns {
		if !c.isGenerated || syntax.HasName(t.materialized, c.name) {
			t.columns = append(t.columns, quote(c.name))
		}
	}
	if t.HasAutoincrement() {
		counters, err := db.Rows("SELECT seq FROM main.sqlite_sequence WHERE name = ?", t.Name)
		if err != nil {
			return err
		}
		if len(counters) > 0 {
			t.counter = counters[0][0]
		}
	}
	// An index on a virtual column could answer in the table's place, with a value of another type.
	query := "SELECT " + strings.Join(t.columns, ", ") + " FROM " + t.QualifiedName() + " NOT INDEXED"
	t.staged, err = j.stage(db, query, len(t.columns))
	return err
}

// rowidOf returns one name of a table's rowid. It returns none if the table has no rowid, or has columns of all three names.
func rowidOf(db connection, table string, columns []column) ([]string, error) {
	const withoutRowid = 4 // the place of the column wr
	listed, err := db.Rows("PRAGMA main.table_list(" + quote(table) + ")")
	if err != nil || listed[0][withoutRowid] == "1" {
		return nil, err
	}
	for _, name := range []string{"rowid", "_rowid_", "oid"} {
		if !slices.ContainsFunc(columns, func(c column) bool { return sqltoken.SameName(c.name, name) }) {
			return []string{name}, nil
		}
	}
	return nil, nil
}

func (t *remadeTable) create(db connection) error {
	// OR ABORT overrides a table's own ON CONFLICT clause, which could drop a row in silence.
	fill := "INSERT OR ABORT INTO " + t.QualifiedName() + " (" + strings.Join(t.columns, ", ") + ") SELECT * FROM " + t.staged
	if err := db.exec(t.Create(), fill); err != nil || t.counter == "" {
		return err
	}
	if err := db.Exec("DELETE FROM main.sqlite_sequence WHERE name = ?", t.Name); err != nil {
		return err
	}
	return db.Exec("INSERT INTO main.sqlite_sequence VALUES (?, CAST(? AS INTEGER))", t.Name, t.counter)
}
