package tests

import (
	"fmt"
	"strings"
	"testing"
)

// SQLite's mask of columns ends at 63, and the planner must tell these cases apart on either side of that.
func TestAWideTableKnowsWhetherItHasAnArgument(t *testing.T) {
	for _, width := range []int{61, 62, 63, 64, 70} {
		var columns, members, values []string
		for i := range width {
			columns = append(columns, fmt.Sprintf("a%d INT", i))
			members = append(members, fmt.Sprintf(`"a%d": %[1]d`, i))
			values = append(values, fmt.Sprint(i))
		}
		setup := fmt.Sprintf(`CREATE VIRTUAL TABLE l USING json_table('$' COLUMNS (%s)); CREATE TABLE t AS SELECT '{%s}' AS doc;`,
			strings.Join(columns, ", "), strings.Join(members, ", "))
		script := setup + `SELECT * FROM l; SELECT l.* FROM t, l(doc, '{}');`
		want := []string{strings.Join(values, " | ")}
		for i := 60; i < width; i++ {
			script += fmt.Sprintf(`SELECT a%d FROM t, l(doc) WHERE a%[1]d = %[1]d AND ordinality = 1;`, i)
			want = append(want, values[i])
		}
		for name, run := range hosts {
			if rows, err := run(t, "", script); err != nil || strings.Join(rows, "\n") != strings.Join(want, "\n") {
				t.Errorf("%s, %d columns: %q, %v", name, width, rows, err)
			}
			if rows, err := run(t, "", setup+`SELECT l.* FROM l(t.doc) LEFT JOIN t;`); err == nil {
				t.Errorf("%s, %d columns: a join that cannot supply the argument gives %q", name, width, rows)
			}
		}
	}
}

// The cursor decides these comparisons alone. Two texts must compare as in a TEXT column, and the rest as in a NUMERIC one.
func TestNumberedColumnsCompareAsSQLiteDoes(t *testing.T) {
	const script = `
		CREATE TABLE docs AS SELECT value AS doc FROM json_each('[[1], [10], [-3], [9007199254740993], [2.5], [1e19],
			["010"], [" 2.5 "], ["1e1"], ["abc"], [""], ["0x10"], [true], [null]]');
		CREATE TABLE types AS SELECT 'v ' || value || ' PATH ''$''' AS columns FROM json_each('["INT", "REAL", "TEXT", "JSON"]');
		CREATE TABLE others(x);
		INSERT INTO others VALUES (1), (10), (2.5), (9007199254740992.0), (9223372036854775807), ('10'), ('+2.5'), ('9'),
			(' 1'), ('1e'), ('.'), ('1e999'), ('abc'), ('inf'), (''), (x'31'), (NULL);
		SELECT count(*), total(
			(SELECT count(*) FROM json_table(doc, '$[*]', columns) WHERE c1 OP x) <>
			(SELECT count(*) FROM json_table(doc, '$[*]', columns)
				WHERE CASE WHEN columns LIKE '%TEXT%' AND typeof(x) = 'text' THEN +c1 OP x ELSE c1 OP x END))
		FROM docs, types, others;`
	for _, op := range []string{"=", "IS", "<", "<=", ">", ">="} {
		for name, run := range hosts {
			if rows, err := run(t, "", strings.ReplaceAll(script, "OP", op)); err != nil || rows[0] != "952 | 0.0" {
				t.Errorf("%s, %s: pairs and disagreements are %q, %v", name, op, rows, err)
			}
		}
	}
}
