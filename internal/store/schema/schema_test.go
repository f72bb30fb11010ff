package schema

import (
	"reflect"
	"slices"
	"strings"
	"testing"
)

func equal(t *testing.T, sql string, got, want any) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s\n got %+v\nwant %+v", sql, got, want)
	}
}

func TestKinds(t *testing.T) {
	type traits struct {
		module                         string
		unique, partial, autoincrement bool
	}
	for _, c := range []struct {
		kind, sql string
		want      traits
	}{
		{Table, `create /* a */ virtual table "using" using [fts5] (autoincrement)`, traits{module: "fts5"}},
		{Table, `CREATE TABLE virtual (a DEFAULT 'AUTOINCREMENT')`, traits{}},
		{Table, `CREATE TABLE t (a INTEGER, PRIMARY KEY (a autoincrement))`, traits{autoincrement: true}},
		{Index, `CREATE unique INDEX i ON t ("where") -- where`, traits{unique: true}},
		{Index, `CREATE INDEX "unique" ON t (a)where a`, traits{partial: true}},
		{Index, ``, traits{unique: true}},
	} {
		o := Object{Kind: c.kind, SQL: c.sql}
		equal(t, c.sql, traits{o.Module(), o.IsUnique(), o.IsPartial(), o.HasAutoincrement()}, c.want)
	}
}

func TestCreateNamesTheSchema(t *testing.T) {
	for stored, want := range map[string]string{
		`CREATE UNIQUE INDEX i ON t (a)`:   `CREATE UNIQUE INDEX "aux".i ON t (a)`,
		`CREATE VIRTUAL TABLE 'v' USING m`: `CREATE VIRTUAL TABLE "aux".'v' USING m`,
	} {
		equal(t, stored, Object{Schema: "aux", SQL: stored}.Create(), want)
	}
}

func TestForeignKeys(t *testing.T) {
	const sql = `CREATE TABLE t (
		'a' numeric(6, 2) DEFAULT 'references x' references "p""" ON DELETE SET NULL NOT NULL ON CONFLICT FAIL,
		b CHECK (b IN (1, 2)) DEFERRABLE INITIALLY DEFERRED, -- REFERENCES y
		c REFERENCES [q] (id) NOT DEFERRABLE INITIALLY DEFERRED,
		UNIQUE (a) CONSTRAINT k FOREIGN KEY (b, "c") REFERENCES r (x COLLATE nocase, y) MATCH FULL ON UPDATE CASCADE ON DELETE RESTRICT)`
	keys := Object{Kind: Table, SQL: sql}.ForeignKeys()
	for i, key := range keys {
		equal(t, sql, strings.ToUpper(sql[key.Offset:][:10]), "REFERENCES")
		keys[i].Offset = 0
	}
	equal(t, sql, keys, []ForeignKey{
		{Columns: []string{"a"}, Parent: `p"`},
		{Columns: []string{"c"}, Parent: "q", ParentColumns: []string{"id"}},
		{Columns: []string{"b", "c"}, Parent: "r", ParentColumns: []string{"x", "y"}},
	})
}

func TestFiring(t *testing.T) {
	for sql, want := range map[string]Firing{
		`CREATE TRIGGER after delete ON t BEGIN SELECT 1; END`:                        {Timing: Before, Event: Delete, Table: "t"},
		`CREATE TRIGGER g INSTEAD OF INSERT ON 'v' BEGIN SELECT 1; END`:               {Timing: InsteadOf, Event: Insert, Table: "v"},
		`CREATE TEMP TRIGGER IF NOT EXISTS g after UPDATE OF a, "on" ON main.t BEGIN`: {After, Update, []string{"a", "on"}, "main", "t"},
	} {
		equal(t, sql, Object{Kind: Trigger, SQL: sql}.Firing(), want)
	}
}

func TestResolutions(t *testing.T) {
	for body, want := range map[string][]string{
		`SELECT RAISE(ABORT, 'raise(fail) or ignore')`:    {"RAISE ABORT"},
		`SELECT raise /* x */ ( ignore ) WHERE a OR fail`: {"RAISE IGNORE"},
		`UPDATE or fail t SET a = replace(a, 'x', 'y')`:   {"OR FAIL"},
		`REPLACE INTO t VALUES (1)`:                       {"OR REPLACE"},
	} {
		o := Object{Kind: Trigger, SQL: "CREATE TRIGGER g AFTER INSERT ON t BEGIN " + body + "; END"}
		var got []string
		for _, how := range []Resolution{Rollback, Abort, Fail, Ignore, Replace} {
			if o.Raises(how) {
				got = append(got, "RAISE "+string(how))
			}
			if o.ResolvesConflicts(how) {
				got = append(got, "OR "+string(how))
			}
		}
		equal(t, body, got, want)
	}
	table := Object{Kind: Table, SQL: `CREATE TABLE t (fail UNIQUE ON CONFLICT IGNORE)`}
	equal(t, table.SQL, []bool{table.ResolvesConflicts(Ignore), table.ResolvesConflicts(Fail)}, []bool{true, false})
}

func TestReferences(t *testing.T) {
	view := Object{Kind: View, SQL: `CREATE VIEW v AS
		SELECT Upper(a), 'd', count(*) FROM (WITH t AS (SELECT 1), u AS (SELECT 2) SELECT b FROM t, u, main.u)
		JOIN 'T' USING (c), json_each(a) WHERE a IN w`}
	equal(t, view.SQL, view.References(), References{
		Tables:  []TableName{{"main", "u"}, {"", "t"}, {"", "json_each"}, {"", "w"}},
		Columns: []string{"a", "c", "b"},
	})
	trigger := Object{Kind: Trigger, SQL: `CREATE TRIGGER g AFTER UPDATE OF a ON t
		BEGIN INSERT INTO log (b) SELECT * FROM u; UPDATE u SET c = new.d; END`}
	equal(t, trigger.SQL, trigger.References(), References{
		Tables:  []TableName{{"", "t"}, {"", "log"}, {"", "u"}},
		Columns: []string{"b", "c", "d", "a"},
		HasStar: true,
	})
}

func TestReferencesOfUnreadableSQLAreTooMany(t *testing.T) {
	const depth = 2000
	deep := Object{Kind: View, SQL: "CREATE VIEW v AS SELECT " + strings.Repeat("(", depth) + "f(a)" + strings.Repeat(")", depth) + " FROM 't'"}
	r := deep.References()
	got := []bool{r.Guessed, r.HasTable("main", "T"), r.HasColumn("a"), !r.HasTable("main", "u")}
	if slices.Contains(got, false) {
		t.Errorf("got %+v", r)
	}
}

func TestUsesMindsTheSchema(t *testing.T) {
	table := Object{Schema: "main", Kind: Table, Name: "t"}
	for _, c := range []struct {
		schema, from string
		want         bool
	}{
		{"main", "t", true}, {"main", "u AS t", false}, {"aux", "t", false}, {"temp", "main.t", true}, {"temp", "aux.t", false},
	} {
		view := Object{Schema: c.schema, Kind: View, SQL: "CREATE VIEW v AS SELECT 1 FROM " + c.from}
		equal(t, c.schema+": "+view.SQL, view.Uses(table), c.want)
	}
}

func TestColumnNames(t *testing.T) {
	for sql, want := range map[string][]string{
		`CREATE TABLE t (a)`: {"a"},
		`CREATE TABLE t (a DECIMAL(5, 2) DEFAULT 'x, y', "check" CHECK (a IN (1, 2)), /* c, */ 'd', PRIMARY KEY (a), CHECK (1))`: {"a", "check", "d"},
		`CREATE VIRTUAL TABLE t USING fts5(a)`: nil,
	} {
		equal(t, sql, Object{Kind: Table, SQL: sql}.ColumnNames(), want)
	}
}
