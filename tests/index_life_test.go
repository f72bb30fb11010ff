package tests

import (
	"database/sql"
	"fmt"
	"io"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/index"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/testing/jsongen"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

var (
	indexedTables = []string{
		`(id INTEGER PRIMARY KEY, u INT UNIQUE, doc jsonb)`,
		`(id INT, u INT UNIQUE, doc jsonb)`,
		`(id INT, u INT, doc jsonb, PRIMARY KEY (id, u), UNIQUE (u)) WITHOUT ROWID`,
	}
	ginIndexes = []string{
		`(doc)`, `(doc jsonb_path_ops)`, `(doc) WHERE u > 10`, `((doc -> 'a') jsonb_path_ops, doc jsonb_ops)`,
	}
)

// indexLife is a table t with an index, and the random things that happen to it.
type indexLife struct {
	*testing.T
	random        *rand.Rand
	file, dialect string
	db            *sql.DB
	// twins are two strings that have one term, as members called a.
	twins []string
	// documents have been written, so their parts make needles that match.
	documents       []string
	searches, found int
}

func collidingStrings() []string {
	seen := map[index.Term]string{}
	test := index.Test{Operator: index.TextIs, At: index.Root(0).Member("a")}
	for n := uint64(1); ; n++ {
		text := "w" + strconv.FormatUint(n*0x9E3779B97F4A7C15, 36)
		term := test.With(index.Operand{Text: text}).Term
		if seen[term] != "" {
			return []string{seen[term], text}
		}
		seen[term] = text
	}
}

func (l *indexLife) pick(choices ...string) string { return jsongen.Pick(l.random, choices) }

func (l *indexLife) open() {
	l.db = openPool(l.T, l.file+"?_sync=off&_dialect="+l.dialect, "SELECT 1")
}

func (l *indexLife) exec(statement string) {
	l.Helper()
	if _, err := l.db.Exec(statement); err != nil && !strings.Contains(err.Error(), "constraint failed") {
		l.Fatalf("%s: %v", statement, err)
	}
}

func (l *indexLife) rows(query string, args ...any) (all []string, err error) {
	rows, err := l.db.Query(query, args...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	for rows.Next() {
		columns, _ := rows.Columns()
		cells := make([]any, len(columns))
		for i := range cells {
			cells[i] = new(sql.NullString)
		}
		if err := rows.Scan(cells...); err != nil {
			return nil, err
		}
		var row []string
		for _, cell := range cells {
			row = append(row, cell.(*sql.NullString).String)
		}
		all = append(all, strings.Join(row, " "))
	}
	slices.Sort(all)
	return all, rows.Err()
}

func (l *indexLife) value(depth int) string {
	switch choice := l.random.IntN(6); {
	case depth > 0 && choice < 3:
		return fmt.Sprintf(`{"a":%s,"%s":%s}`, l.value(depth-1), l.pick("b", "b", "c", "0", `\u0061`), l.value(depth-1))
	case depth > 0 && choice == 3:
		return "[" + l.value(depth-1) + "," + l.value(depth-1) + "]"
	}
	return l.pick(`1`, `1.0`, `1e0`, `"1"`, `"01"`, `2`, `true`, `"true"`, `null`, `"a"`, `"b"`, `"\u0061"`, `[]`, `{}`,
		`10.2`, `10.199999999999999`, `"`+l.twins[0]+`"`, `"`+l.twins[1]+`"`)
}

// document returns a SQL literal. postgres18 takes no blob for a document, and not every number.
func (l *indexLife) document() string {
	text, isExact := l.value(3), l.dialect == "postgres18"
	if !isExact && l.random.IntN(5) == 0 {
		text = jsongen.Document(l.random)
	}
	l.documents = append(l.documents, text)
	switch choice := l.random.IntN(12); {
	case choice == 0:
		return "NULL"
	case choice < 4 && !isExact:
		return fmt.Sprintf("x'%x'", jsongen.Blob(l.random, text))
	}
	return sqltoken.QuoteString(text)
}

// part returns a value that v contains.
func (l *indexLife) part(v jsonb.Value) string {
	if members := v.AppendMembers(nil); len(members) > 0 {
		m := jsongen.Pick(l.random, members)
		return "{" + string(jsonb.AppendQuoted(nil, m.Key)) + ":" + l.part(m.Value) + "}"
	}
	if v.Len() > 0 {
		return "[" + l.part(v.Index(l.random.IntN(v.Len()))) + "]"
	}
	return v.String()
}

func (l *indexLife) needle() string {
	doc, err := jsonb.Parse(l.pick(l.documents...))
	if err != nil || l.random.IntN(3) == 0 {
		return l.value(l.random.IntN(2))
	}
	return l.part(doc)
}

func (l *indexLife) path(isPredicate bool) string {
	steps := func() string {
		return l.pick("", ".a", ".a", ".b", ".a.a", ".a[*]", "[0].a", ".*", ".**.a", ".a.size()")
	}
	equality := func(head string) string {
		scalar := l.pick(`1`, `2`, `"a"`, `true`, `null`, `10.2`, `"`+l.twins[0]+`"`)
		return l.pick(head+steps()+" == "+scalar, scalar+" == "+head+steps(), "exists("+head+steps()+")", "!("+head+".a == 1)")
	}
	predicate := func(head string) string {
		return equality(head) + l.pick("", " && "+equality(head), " || "+equality("$"))
	}
	switch mode := l.pick("", "", "strict "); {
	case l.random.IntN(6) == 0:
		return jsongen.Path(l.random)
	case isPredicate:
		return mode + predicate("$")
	default:
		return mode + "$" + steps() + " ? (" + predicate("@") + ")" + steps()
	}
}

// condition adds the values that it binds to args, if that is not nil.
func (l *indexLife) condition(depth int, args *[]any) string {
	if depth > 0 && l.random.IntN(2) == 0 {
		return "(" + l.condition(depth-1, args) + l.pick(" AND ", " OR ", " OR ", " AND NOT ") + l.condition(depth-1, args) + ")"
	}
	operand := func(text string) string {
		if args == nil || l.random.IntN(2) == 0 {
			return sqltoken.QuoteString(text)
		}
		*args = append(*args, text)
		return "$" + strconv.Itoa(len(*args))
	}
	doc := "(t.doc" + l.pick("", "", "", " -> 'a'", " -> 'b'", " -> 'a' -> 'a'", " -> 0", " #> '{a,0}'") + ")"
	word := func() string {
		return l.pick("a", "b", "c", "1", "1.0", "2", "true", "10.2", "[]", l.twins[0], l.twins[1])
	}
	switch l.random.IntN(10) {
	case 0:
		return doc + " ? " + operand(word())
	case 1:
		return doc + l.pick(" ?| ", " ?& ") + operand("{"+word()+","+word()+"}")
	case 2:
		return doc + " @? " + operand(l.path(false))
	case 3:
		return doc + " @@ " + operand(l.path(true))
	case 4:
		return "(" + doc + l.pick(" ->> 'a'", " ->> 1", " #>> '{a,0}'") + ") = " + operand(word())
	case 5:
		return "(" + doc + " #>> '{a}') IN (" + operand(word()) + ", " + operand(word()) + ")"
	case 6:
		return l.pick("t.u > 10", "t.id = 3", doc+" = "+sqltoken.QuoteString(l.value(0))+"::jsonb")
	}
	return doc + " @> " + operand(l.needle())
}

func (l *indexLife) write() string {
	id := l.pick(strconv.Itoa(l.random.IntN(60)), strconv.Itoa(l.random.IntN(4000)-2000))
	row := fmt.Sprintf("(%s, %d, %s)", id, l.random.IntN(90), l.document())
	return l.pick(
		"REPLACE INTO t VALUES "+row, "REPLACE INTO t VALUES "+row, "INSERT OR IGNORE INTO t VALUES "+row,
		"INSERT OR FAIL INTO t VALUES "+row+", "+row,
		"INSERT INTO t VALUES "+row+" ON CONFLICT (u) DO UPDATE SET doc = excluded.doc",
		"UPDATE t SET doc = "+l.document()+" WHERE u % 30 = 7",
		"UPDATE OR REPLACE t SET "+l.pick("u = u + 1", "id = id + 64")+" WHERE u % 20 = "+l.pick("3", "10", "11"),
		"DELETE FROM t WHERE id = "+id)
}

// compare asks one question with the index and without it.
func (l *indexLife) compare(after string) {
	var args []any
	condition := l.condition(2, &args) + l.pick("", " AND t.u > 10")
	joined := l.pick("t.doc @> n.needle", "t.doc -> 'a' @> n.needle", "t.doc #>> '{a}' = n.word", "t.doc ? n.word")
	if l.dialect != "postgres18" && l.random.IntN(3) == 0 {
		joined = "t.doc #>> '{a}' = " + l.pick("n.k", "CAST(n.k AS INTEGER)", "1", "upper(n.word) COLLATE NOCASE")
	}
	query := l.pick(
		"SELECT id, u FROM t WHERE "+condition, "SELECT id, u FROM t WHERE "+condition,
		"SELECT k, u FROM n JOIN t ON "+joined+" AND "+condition,
		"SELECT k, u FROM t CROSS JOIN n WHERE ("+joined+" OR "+condition+")",
		"SELECT k, u FROM n LEFT JOIN t ON "+joined+" AND "+condition,
		"SELECT k, u FROM t LEFT JOIN n ON "+joined+" WHERE "+condition,
		"SELECT k, (SELECT sum(u) FROM t WHERE "+joined+" AND "+condition+") FROM n",
		"UPDATE t SET doc = '{\"a\": 1}' WHERE "+condition+" RETURNING u", "DELETE FROM t WHERE "+condition+" RETURNING u")
	var answers [2][]string
	var errs [2]error
	for optimize := range 2 {
		l.exec(fmt.Sprintf("SELECT jsonb_config('optimize', %d); SAVEPOINT asking", optimize))
		answers[optimize], errs[optimize] = l.rows(query, args...)
		l.exec("ROLLBACK TO asking; RELEASE asking")
	}
	if errs[0] != nil {
		return // as with any index, a row that would fail may never be read
	}
	if errs[1] != nil || !slices.Equal(answers[0], answers[1]) {
		l.Fatalf("after %s\n%s with %q\n got %q, %v\nwant %q", after, query, args, answers[1], errs[1], answers[0])
	}
	if plan, _ := l.rows("EXPLAIN QUERY PLAN "+query, args...); strings.Contains(fmt.Sprint(plan), "gin index i") {
		l.searches++
		l.found += min(len(answers[1]), 1)
	}
}

func (l *indexLife) expectSound(after string) {
	if findings, err := l.rows("SELECT * FROM jsonb_check()"); findings != nil || err != nil {
		l.Fatalf("after %s: %q, %v", after, findings, err)
	}
}

// restore goes by sqlite3's dump, which leaves the index stale if it loses rowids.
func (l *indexLife) restore() {
	l.db.Close()
	dump := dumpOf(l.T, l.file, l.pick("", "--preserve-rowids"))
	l.file = newFile(l.T)
	if _, err := runProcess(shellOn(l.T, l.file), "PRAGMA synchronous = OFF;"+dump); err != nil {
		l.Fatal(err)
	}
	l.open()
	for range 5 {
		l.exec(l.write())
		l.compare("a restore")
	}
	l.exec("CREATE INDEX IF NOT EXISTS i ON t USING gin (doc)")
}

func (l *indexLife) killAWriter() {
	writer := exec.Command(built(l, "sqlite-jsonb"), l.file)
	input, _ := writer.StdinPipe()
	output, _ := writer.StdoutPipe()
	if err := writer.Start(); err != nil {
		l.Fatal(err)
	}
	// With so small a cache, a transaction writes to the file long before it commits.
	script := "PRAGMA synchronous = OFF; PRAGMA cache_size = 2; SELECT 1;\n"
	for range 500 {
		replace := fmt.Sprintf("REPLACE INTO t VALUES (%d, %d, %s);", l.random.IntN(60), l.random.IntN(90), l.document())
		script += l.pick(replace, "BEGIN;"+replace+replace+"COMMIT;") + "\n"
	}
	go io.WriteString(input, script) //nolint:errcheck // it ends in a broken pipe
	if _, err := output.Read(make([]byte, 1)); err != nil {
		l.Fatal(err)
	}
	time.Sleep(time.Duration(l.random.IntN(40_000)) * time.Microsecond)
	if _ = writer.Process.Kill(); writer.Wait() == nil || writer.ProcessState.Exited() {
		l.Fatal("the writer ended by itself")
	}
}

func (l *indexLife) step(n int) (what string) {
	switch n % 40 {
	case 9:
		what = "VACUUM"
	case 14:
		what = "BEGIN;" + l.pick("DELETE FROM t", "REINDEX i", "DROP INDEX i") + "; ROLLBACK"
	case 19:
		l.killAWriter()
		return "a kill"
	case 24:
		what = `UPDATE "` + index.OwnerOf("main", "i").Prefix() + `backlog" SET terms = 1000000` // which moves the postings
	case 29:
		l.restore()
		return "a restore"
	default:
		what = l.write()
	}
	l.exec(what)
	return what
}

func TestAnIndexChangesNoAnswer(t *testing.T) {
	twins, seeds := collidingStrings(), len(indexedTables)*len(ginIndexes)
	if testing.Short() {
		seeds = 3
	}
	for seed := range seeds {
		t.Run(strconv.Itoa(seed), func(t *testing.T) {
			l := &indexLife{T: t, random: rand.New(rand.NewPCG(uint64(seed), 17)), file: newFile(t), twins: twins}
			l.dialect = []string{"postgres", "postgres18", "sqlite", "postgres18", "postgres"}[seed%5]
			l.open()
			l.exec("CREATE TABLE t " + indexedTables[seed%3] + "; CREATE TABLE n (k int, needle jsonb, word text)")
			for range 80 {
				l.exec(l.write())
			}
			for k := range 5 {
				l.exec(fmt.Sprintf("INSERT INTO n VALUES (%d, '%s', '%s')", k, l.value(k%2), l.pick("a", "1", "true", twins[0])))
			}
			l.exec("INSERT INTO n (k) VALUES (9); CREATE INDEX i ON t USING gin " + ginIndexes[seed%4] + "; ANALYZE")
			for n := range 80 {
				what := l.step(n)
				l.expectSound(what)
				for range 3 {
					l.compare(what)
				}
			}
			if l.searches < 30 || l.found < 10 {
				t.Errorf("only %d questions used the index, and %d of those had rows", l.searches, l.found)
			}
		})
	}
}
