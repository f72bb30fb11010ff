package linked

import (
	"cmp"
	"errors"
	"strings"
	"testing"

	"github.com/mattn/go-sqlite3"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
)

// open returns a connection that must leave no handle behind.
func open(t *testing.T) *bridge.Conn {
	before := bridge.LiveHandles()
	opened, err := new(sqlite3.SQLiteDriver).Open(":memory:")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		opened.Close()
		if left := bridge.LiveHandles() - before; left != 0 {
			t.Errorf("%d handles are left", left)
		}
	})
	conn, err := Attach(opened.(*sqlite3.SQLiteConn))
	if err != nil {
		t.Fatal(err)
	}
	return conn
}

func expect(t *testing.T, conn *bridge.Conn, sql, want string) {
	t.Helper()
	rows, err := conn.Texts(sql)
	if got := strings.Join(rows, "|"); got != want || err != nil {
		t.Errorf("%s gives %q, %v; want %q", sql, got, err, want)
	}
}

func TestACollationGetsUTF8InEveryEncoding(t *testing.T) {
	for _, encoding := range []string{"UTF-8", "UTF-16le", "UTF-16be"} {
		conn := open(t)
		bySize := func(a, b string) int { return (len(a) - len(b)) << 32 }
		err := cmp.Or(conn.CreateCollation("size", bySize), conn.Exec(`PRAGMA encoding = '`+encoding+`';
			CREATE TABLE t(x TEXT); INSERT INTO t VALUES ('€'), ('abcd'), (''), ('é'), ('z')`))
		if err != nil {
			t.Fatal(err)
		}
		expect(t, conn, `SELECT x FROM t ORDER BY x COLLATE size`, "|z|é|€|abcd")
		expect(t, conn, `CREATE INDEX i ON t(x COLLATE size); SELECT x FROM t WHERE x = 'abc' COLLATE size`, "€")
	}
}

func TestAPanicInACollationStopsTheStatement(t *testing.T) {
	conn := open(t)
	if err := conn.CreateCollation("broken", func(_, _ string) int { panic("no") }); err != nil {
		t.Fatal(err)
	}
	_, err := conn.Texts(`SELECT column1 FROM (VALUES ('b'), ('a')) ORDER BY 1 COLLATE broken`)
	if err == nil || !strings.Contains(err.Error(), "interrupted") {
		t.Errorf("got %v", err)
	}
	expect(t, conn, `SELECT 'still works'`, "still works")
}

type letters struct{ held string }

func (l *letters) Step(args []bridge.Value) error {
	l.held += strings.Clone(args[0].Bytes())
	return nil
}

func (l *letters) Inverse(args []bridge.Value) error {
	if args[0].Bytes() == "!" {
		return errors.New("cannot take that back")
	}
	l.held = strings.TrimPrefix(l.held, args[0].Bytes())
	return nil
}

func (l *letters) Final(result *bridge.Result) error {
	result.SetText(l.held, 0)
	return nil
}

func TestAnAggregateFollowsAMovingFrame(t *testing.T) {
	conn := open(t)
	create := func() bridge.Aggregate { return new(letters) }
	if err := conn.CreateFunction(bridge.Declaration{Name: "letters", Form: bridge.WindowForm}, bridge.Body{NewAggregate: create}); err != nil {
		t.Fatal(err)
	}
	const sliding = `SELECT letters(column1) OVER (ROWS BETWEEN 2 PRECEDING AND 1 PRECEDING) FROM `
	expect(t, conn, sliding+`(VALUES ('a'), ('b'), ('c'), ('d'))`, "|a|ab|bc")
	expect(t, conn, `SELECT letters(column1) FROM (VALUES ('a'), ('b'))`, "ab")
	_, err := conn.Texts(sliding + `(VALUES ('!'), ('b'), ('c'), ('d'))`)
	if err == nil || err.Error() != "letters: cannot take that back" {
		t.Errorf("got %v", err)
	}
}
