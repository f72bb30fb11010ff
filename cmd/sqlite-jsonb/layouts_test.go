package main

import (
	"fmt"
	"strings"
	"testing"
)

func TestATableThatNamesItsColumnsOnceGivesARowForEachRecord(t *testing.T) {
	const people = "'_id','name','age'\n1,'ann',31\n2,'bob',NULL\n3,'cy',5"
	const rows = `["ann",31],["bob",null],["cy",5]`
	for name, text := range map[string]string{
		"a header":              `[["name","age"],` + rows + `]`,
		"a header line":         `["name","age"]` + "\n" + `["ann",31]` + "\n" + `["bob"]` + "\n" + `["cy",5]`,
		"a header twice":        `["name","age"] ["ann",31] ["name","age"] ["bob"] ["cy",5]`,
		"a sheet":               `{"range":"A1:B4","majorDimension":"ROWS","values":[["name","age"],` + rows + `]}`,
		"names before the rows": `{"columns":["name","age"],"index":[0,1,2],"data":[` + rows + `]}`,
		"names after the rows":  `{"table":"people","rows":[` + rows + `],"columns":["name","age"]}`,
		"described columns":     `{"meta":{"view":{"id":"x","columns":[{"name":"Name","fieldName":"name"},{"name":"age"}]}},"data":[` + rows + `]}`,
		"pages that differ":     `{"columns":["name","age"],"data":[["ann",31],["bob",null]]} {"columns":["age","name"],"data":[[5,"cy"]]}`,
		"lists":                 `{"name":["ann","bob","cy"],"age":[31,null,5]}`,
		"lists in a wrapper":    `{"town":"x","people":{"name":["ann","bob","cy"],"age":[31,null,5]}}`,
	} {
		t.Run(name, func(t *testing.T) {
			db := newDatabase(t)
			expectWords(t, db.flatten(text), "Found 3 records")
			db.expect(`SELECT * FROM t`, people)
			db.flatten(text)
			db.expect(`SELECT count(*) AS n, sum(age) AS age FROM t`, "'n','age'\n6,72")
		})
	}
}

func TestADataFrameKeepsItsIndex(t *testing.T) {
	db := newDatabase(t)
	db.flatten(`{"name":{"0":"ann","7":"bob"},"tags":{"0":[{"t":1}],"7":null}}`)
	db.expect(`SELECT * FROM t; SELECT _parent, t FROM t_tags`, "'_id','_key','name'\n1,'0','ann'\n2,'7','bob'\n'_parent','t'\n1,1")
}

func TestColumnsThatAreLongerThanTheSample(t *testing.T) {
	const rows = 60_000
	db := newDatabase(t)
	db.flatten(fmt.Sprintf(`{"word":[%s"z"],"n":[%s1]}`, strings.Repeat(`"a longer word",`, rows-1), strings.Repeat("1,", rows-1)))
	db.expect(`SELECT count(word) AS words, sum(n) AS n FROM t`, "'words','n'\n60000,60000")

	uneven := fmt.Sprintf(`{"a":[%s1],"b":[%s1]}`, strings.Repeat("1000000,", rows), strings.Repeat("1000000,", rows+1))
	expectWords(t, newDatabase(t).flatten(uneven), "Found 2 records at $.*")
}

func TestEachFileMayHaveAHeaderOfItsOwn(t *testing.T) {
	db := newDatabase(t)
	files := []string{write(t, "a", `[["a","b"],["x",1]]`), write(t, "b", `[["b","a"],[2,"y"]]`), write(t, "c", `[["3","z"],[4,"w","extra"]]`)}
	command("", append([]string{"flatten", db.path, "t"}, files...)...)
	db.expect(`SELECT a, b, value FROM t`, "'a','b','value'\n'x','1',NULL\n'y','2',NULL\n'z','3',NULL\nNULL,NULL,'[4,\"w\",\"extra\"]'")
}

func TestWhatOnlyResemblesATableStaysAsItIs(t *testing.T) {
	for text, want := range map[string]string{
		`[["ann","Paris"],["bob","Rome"]]`:                                "Found 2 records at $,",
		`[["2024-01-01","1"],["2024-01-02","2"]]`:                         "Found 2 records at $,",
		`{"tags":["a","b","c"],"sizes":[1,2,3,4]}`:                        "Found 1 record at $,",
		`{"fruit":["apple","pear","fig"],"veg":["kale","leek","pea"]}`:    "Found 2 records at $.*",
		`{"tags":["a","b"],"sizes":[1,2]}`:                                "Found 1 record at $,",
		`{"id":1,"track":{"x":["a","b","c"],"y":[1,2,3]}}`:                "Found 1 record at $,",
		`{"x":["a","b","c"],"y":[1,2,3]} {"x":["a","b","c"],"y":[1,2,3]}`: "Found 2 records at $,",
		`{"Peru":{"2020":1,"2021":2},"Chad":{"2020":3,"2021":4}}`:         "Found 2 records at $.*",
		`{"type":"LineString","coordinates":[[1,2],[3,4],[5,6]]}`:         "Found 1 record at $,",
		`{"columns":["a"],"data":[[1,2],[3,4]]}`:                          "t      2        2",
		`{"a":["x","y","z"],"b":[{"n":1},{"n":2},{"n":3,"m":"..."}]}`:     "at $.b[*]",
	} {
		expectWords(t, newDatabase(t).flatten(text), want)
	}
	expectWords(t, newDatabase(t).flatten(`[["name","age"],["ann",31]]`, "-path", "$"), "Found 2 records")
}

func TestAnErrorIsNotAppendedAsARecord(t *testing.T) {
	db := newDatabase(t)
	db.flatten(`{"total": 0, "users": []}`)
	db.flatten(`{"total": 1, "users": [{"id": 1}]}`)
	for _, page := range []string{`{"error": "too many requests"}`, `{"total": 0, "users": null}`} {
		command(page, "flatten", db.path, "t", "-").expectFailure(t, 1, "nothing at $.users[*]")
	}
	db.expect(`SELECT * FROM t`, "'_id','id'\n1,1")
}

func TestAppendingMoreColumnsThanSQLiteAllowsIsRefused(t *testing.T) {
	record := func(prefix string) string {
		var text strings.Builder
		for i := range 1100 {
			fmt.Fprintf(&text, `,"%s%d":1`, prefix, i)
		}
		return `[{"id":"x"` + text.String() + `}]`
	}
	db := newDatabase(t)
	db.flatten(record("a"))
	command(record("b"), "flatten", db.path, "t", "-").expectFailure(t, 1, "t would have 2202 columns")
}

// A double prints as 18446744073709551616 if asked for 20 digits, but a REAL column would show 1.8446744073709552e+19.
func TestFlattenKeepsTheDigitsOfAnIntegerPast64Bits(t *testing.T) {
	const record = `{"id": 18446744073709551616, "round": 100000000000000000000, "x": 10.199999999999999}`
	const query = `SELECT id, typeof(round) AS round, x FROM t ORDER BY _id DESC LIMIT 1`
	for _, earlier := range []string{"", `{"id": 1, "round": 0.5, "x": 1}`, `{"id": 0.5, "round": 0.5, "x": 0.5}`} {
		db := newDatabase(t)
		if earlier != "" {
			db.flatten(earlier)
		}
		db.flatten(record)
		db.expect(query, "'id','round','x'\n'18446744073709551616','real',10.2")
	}
}

func TestNumbersThatBecomeTextAreReported(t *testing.T) {
	got := newDatabase(t).flatten(`[{"n": 1, "price": 9, "l": [{"id": 12345678901234567890123}]}, {"n": 2.5, "price": "n/a"}]`)
	expectWords(t, got, "Numbers are kept as TEXT", " in t.price, t_l.id.\n")
}
