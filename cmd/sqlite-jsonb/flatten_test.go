package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// database is a file that some tests share between commands.
type database struct {
	*testing.T
	path string
}

func newDatabase(t *testing.T) database { return database{t, filepath.Join(t.TempDir(), "db")} }

// flatten loads a text into the table t, and returns what was printed.
func (d database) flatten(text string, flags ...string) string {
	d.Helper()
	got := command(text, append([]string{"flatten", d.path, "t", "-"}, flags...)...)
	if got.status != 0 {
		d.Fatalf("%.2000s\n%s", text, got.err)
	}
	return got.out
}

func (d database) expect(query, want string) {
	d.Helper()
	command(query, d.path, "-header", "-quote").expect(d.T, want+"\n")
}

func expectWords(t *testing.T, got string, words ...string) {
	t.Helper()
	for _, word := range words {
		if !strings.Contains(got, word) {
			t.Errorf("%q is missing from\n%s", word, got)
		}
	}
}

const someOrders = `{"meta": {"page": 1}, "data": [
	{"id": 1, "paid": true, "ship": {"zip": "00501"}, "pos": [1.5, 2], "lines": [{"sku": "A", "parts": [{"n": 1}]}, {"sku": "B"}]},
	{"id": 2, "paid": false, "ship": null, "lines": {"sku": "C"}}]}`

func TestFlattenMakesATableForEachArrayOfObjects(t *testing.T) {
	db := newDatabase(t)
	const want = `Found 2 records at $.data[*].
Outside the records, and left out: $.meta (11 bytes).

table          columns  rows
t              5        2
t_lines        4        3
t_lines_parts  4        1
`
	if got := db.flatten(someOrders); got != want {
		t.Errorf("got\n%s", got)
	}
	db.expect(`SELECT * FROM t; SELECT * FROM t_lines; SELECT * FROM t_lines_parts; PRAGMA foreign_key_check`, `'_id','id','paid','ship_zip','pos'
1,1,1,'00501','[1.5,2]'
2,2,0,NULL,NULL
'_id','_parent','_n','sku'
1,1,1,'A'
2,1,2,'B'
3,2,1,'C'
'_id','_parent','_n','n'
1,1,1,1`)
	expectWords(t, command(`EXPLAIN QUERY PLAN SELECT * FROM t_lines WHERE _parent = 1`, db.path).out, "USING INDEX")
}

func TestADryRunPrintsTheSchemaAndChangesNothing(t *testing.T) {
	db := newDatabase(t)
	schema := db.flatten(someOrders, "-dry-run")
	if _, err := os.Stat(db.path); err == nil {
		t.Error("it made the database")
	}
	db.flatten(someOrders)
	command(schema+".schema").expect(t, command(".schema", db.path).out)
	expectWords(t, db.flatten(`[{"id": 3, "new": 1.5}]`, "-dry-run"), `ADD COLUMN new /* $.new */ REAL;`)
	db.expect(`SELECT count(*) AS n FROM pragma_table_info('t')`, "'n'\n5")
	command("[1]", "import", db.path, "u", "-", "-dry-run").expectFailure(t, 2, "only for flatten")
}

func TestTypesHoldEveryValue(t *testing.T) {
	db := newDatabase(t)
	db.flatten(`[{"real": 1, "mixed": 1984, "wide": 9007199254740993, "long": 0.1234567890123456789012, "none": null, "list": "a", "blank": {}},
		{"real": 2.5, "mixed": "007", "wide": 0.5, "long": 1, "list": ["b"], "blank": "x"}]`)
	db.expect(`SELECT group_concat(type) AS types FROM pragma_table_info('t'); SELECT * FROM t`, `'types'
'INTEGER,REAL,TEXT,NUMERIC,TEXT,TEXT,JSON TEXT,TEXT'
'_id','real','mixed','wide','long','none','list','blank'
1,1.0,'1984',9007199254740993,'0.1234567890123456789012',NULL,'"a"',NULL
2,2.5,'007',0.5,'1',NULL,'["b"]','x'`)
}

func TestNamesAreToldApartAndStaySoOnTheNextRun(t *testing.T) {
	db := newDatabase(t)
	command(`CREATE TABLE t_l (mine)`, db.path).expect(t, "")
	db.flatten(`[{"a": {"b": 1}, "a_b": 2, "_id": 3, "ID": 4, "": 5, "*/ \"); DROP TABLE t; --": 6, "order": 7, "名前": 8, "l": [{"_parent": 9}]}]`)
	db.flatten(`[{"a b": 0, "l": {"_parent": 19}, "_id": 13, "*/ \"); DROP TABLE t; --": 16, "a": {"b": 11}}]`)
	db.expect(`SELECT * FROM t; SELECT * FROM t_l_2`, `'_id','a_b_2','a_b','id_2','ID','field','DROP_TABLE_t','order','名前','a_b_3'
1,1,2,3,4,5,6,7,8,NULL
2,11,NULL,13,NULL,NULL,16,NULL,NULL,0
'_id','_parent','_n','parent'
1,1,1,9
2,2,1,19`)
}

func TestAppendingWidensAColumnAndKeepsItsIndex(t *testing.T) {
	db := newDatabase(t)
	db.flatten(`[{"zip": 501, "n": 1, "ok": true, "x": 0.30000000000000004, "tag": "a", "later": null, "big": 9007199254740993}]`)
	command(`CREATE INDEX by_zip ON t (zip)`, db.path).expect(t, "")
	got := db.flatten(`[{"zip": "00501", "n": 1.5, "ok": "maybe", "x": "?", "tag": ["b"], "later": 7, "big": 0.5}]`)
	expectWords(t, got, "t.zip changes from INTEGER to TEXT", "2 (1 new)")
	db.flatten(`[{"zip": 1, "n": 2}]`)
	db.expect(`SELECT zip, n, ok, x, tag, later, big FROM t INDEXED BY by_zip ORDER BY _id`, `'zip','n','ok','x','tag','later','big'
'501',1.0,'true','0.30000000000000004','"a"',NULL,9007199254740993
'00501',1.5,'maybe','?','["b"]',7,0.5
'1',2.0,NULL,NULL,NULL,NULL,NULL`)
}

func TestAnObjectThatBecomesSeveralMovesToAChildTable(t *testing.T) {
	db := newDatabase(t)
	db.flatten(`[{"id": 1, "line": {"sku": 7, "size": {"w": 2}}}, {"id": 2}]`)
	expectWords(t, db.flatten(`[{"id": 3, "line": [{"sku": "A", "size": [{"w": 3}]}, {"sku": "B"}]}]`), "$.line now has arrays", "$.size now has arrays")
	db.expect(`SELECT * FROM t; SELECT * FROM t_line; SELECT _parent, w FROM t_line_size`, `'_id','id'
1,1
2,2
3,3
'_id','_parent','_n','sku'
1,1,1,'7'
2,3,1,'A'
3,3,2,'B'
'_parent','w'
1,2
2,3`)
}

func TestAppendingKeepsEarlierChoices(t *testing.T) {
	db := newDatabase(t)
	db.flatten(`{"shop": "x", "books": [{"by": {"1": 1, "2": 2}}, {"by": {"3": 3}}, {}]}`)
	expectWords(t, db.flatten(`{"shop": "x", "books": [{"by": {"ann": 4}}]}`), "at $.books[*]")
	command(`ALTER TABLE t_by RENAME TO scores; ALTER TABLE scores RENAME value TO score; DELETE FROM t WHERE _id = 4`, db.path).expect(t, "")
	db.flatten(`{"id": 1, "by": {"bob": 5}}`)
	db.expect(`SELECT _parent, _key, score FROM scores WHERE score > 2`, "'_parent','_key','score'\n2,'3',3\n4,'ann',4\n5,'bob',5")
}

func TestRecordsOutsideTheirWrapperAreNotTakenForOne(t *testing.T) {
	db := newDatabase(t)
	db.flatten(`{"data": [{"id": 1, "data": [{"x": 1}]}]}`)
	db.flatten(`{"id": 2, "data": [{"x": 2}]} {"id": 3, "data": []}`)
	db.expect(`SELECT id, x FROM t JOIN t_data ON _parent = t._id`, "'id','x'\n1,1\n2,2")
}

func TestATableThatLostItsCommentsIsMatchedByName(t *testing.T) {
	db := newDatabase(t)
	command(`CREATE TABLE t (_id INTEGER PRIMARY KEY, a_b INT, zip INT); CREATE TABLE t_l (_id INTEGER PRIMARY KEY, _parent REFERENCES t, _n, x TEXT)`, db.path)
	db.flatten(`[{"a": {"b": 1}, "zip": "00501", "l": [{"x": "y"}]}]`)
	db.expect(`SELECT * FROM t; SELECT x FROM t_l`, "'_id','a_b','zip','zip_2'\n1,1,NULL,'00501'\n'x'\n'y'")
}

func TestAMapGivesItsKeys(t *testing.T) {
	db := newDatabase(t)
	db.flatten(`{"lockfileVersion": 3, "packages": {"": {"dependencies": {"a": "^1.0.0"}}, "node_modules/a": {"version": "1.2.3"}}}`)
	db.expect(`SELECT * FROM t; SELECT * FROM t_dependencies`, `'_id','_key','version'
1,'',NULL
2,'node_modules/a','1.2.3'
'_id','_parent','_n','_key','value'
1,1,1,'a','^1.0.0'`)
}

func TestFlattenIsAllOrNothing(t *testing.T) {
	db := newDatabase(t)
	command("{}\n{", "flatten", db.path, "t", "-").expectFailure(t, 1, "line 2")
	if _, err := os.Stat(db.path); err == nil {
		t.Error("it left a database")
	}
	db.flatten(`[{"id": 1}]`)
	command(`CREATE UNIQUE INDEX one ON t (id); CREATE TABLE other (a)`, db.path).expect(t, "")
	before := command(".dump", db.path).out
	command(`[{"id": 2, "l": [{"a": 1}], "b": 1}, {"id": 1}]`, "flatten", db.path, "t", "-").expectFailure(t, 1, "UNIQUE")
	command(`[{"id": 3}]`, "flatten", db.path, "t", "-", "-path", "data").expectFailure(t, 1, "nothing at $.data")
	command(`[{"id": 3}]`, "flatten", db.path, "other", "-").expectFailure(t, 1, "not made by flatten")
	command(".dump", db.path).expect(t, before)
}

func TestBadLinesAndEmptyFilesAreCounted(t *testing.T) {
	db := newDatabase(t)
	files := []string{write(t, "a", "{\"n\":1}\n{\"n\":\nnoise\n{\"n\":2}\n"), write(t, "b", "\n")}
	for _, name := range []string{"flatten", "import"} {
		command("", name, db.path, name, files[1]).expectFailure(t, 1, "empty")
		got := command("", name, "-skip-bad", db.path, name, files[0], files[1])
		expectWords(t, got.out+got.err, "Skipped 2 bad lines", "Skipped 1 empty file")
		db.expect("SELECT count(*) AS n FROM "+name, "'n'\n2")
	}
	shape := command("", "shape", "-skip-bad", files[0], files[1]).out
	if expectWords(t, shape, "-- Skipped 2 bad lines"); command(shape).out != "1\n2\n" {
		t.Errorf("its query gives %+v", command(shape))
	}
}

func TestWhatIsTooWideStaysJSON(t *testing.T) {
	var members []string
	for i := range 1200 {
		members = append(members, fmt.Sprintf(`"k%d": {"a%[1]d": 1, "b%[1]d": 2}`, i))
	}
	db := newDatabase(t)
	db.flatten(`[{"id": 1, ` + strings.Join(members, ",") + `}]`)
	db.expect(`SELECT k1199 FROM t`, `'k1199'`+"\n"+`'{"a1199":1,"b1199":2}'`)
}

func TestShapeMakesMixedScalarsText(t *testing.T) {
	db, file := newDatabase(t), write(t, "f", `[{"title": "The Fly"}, {"title": 1984}, {"title": true}, {"title": null}]`)
	command("", "import", db.path, "t", file)
	for _, operands := range [][]string{{"shape", file}, {"shape", db.path, "t", "doc"}} {
		command(command("", operands...).out, db.path, "-quote").expect(t, "'The Fly'\n'1984'\n'true'\nNULL\n")
	}
}

func TestImportAndShapeTakeAPath(t *testing.T) {
	db, file := newDatabase(t), write(t, "f", `{"v": 1, "by": {"7": {"n": [1, 2]}, "8": {"n": [3]}}}`)
	expectWords(t, command("", "import", db.path, "whole", file).err, "seem to be at $.by.*")
	expectWords(t, command("", "import", db.path, "t", file, "-path", "by").err, "$.v (1 byte)")
	db.expect(`SELECT * FROM t`, `'doc','key'`+"\n"+`'{"n":[1,2]}','7'`+"\n"+`'{"n":[3]}','8'`)

	shape := command("", "shape", file, file, file, "-path", "by").out
	expectWords(t, shape, "-- Rows multiply", "flatten")
	command(shape).expect(t, strings.Repeat("7|1|1\n7|2|2\n8|1|3\n", 3))
	command(command("", "shape", db.path, "whole", "doc", "-path", "by.*.n").out, db.path).expect(t, "1\n2\n3\n")
	if flat := command(`{"a": 1}`, "shape", "-").out; strings.Contains(flat, "multiply") {
		t.Errorf("got\n%s", flat)
	}
}
