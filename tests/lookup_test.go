package tests

import (
	"database/sql"
	"math/rand/v2"
	"testing"

	sqlitejsonb "github.com/sqlite-jsonb/sqlite-jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/testing/jsongen"
)

// C answers jsonb_path_query_first where it can, and never its _tz form.
func TestTheLookupInCEqualsItsTwinInGo(t *testing.T) {
	db, err := sql.Open(sqlitejsonb.DriverName, ":memory:")
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	conn, err := db.Conn(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()

	// After a miss C stands back for some calls, so each question is asked often enough to reach it.
	const often = `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 17) SELECT DISTINCT `
	paths := []string{"$.a", "$.a", "$.b", "$.a.a", "$.a.b", "$.b.a.a", "$.l.a", "$.a.", "$", "$.a b", "$.é", "$.1", "a.a"}
	r := rand.New(rand.NewPCG(7, 7))
	integers := 0
	for range 3000 {
		var blob []byte
		if err := conn.QueryRowContext(t.Context(), `SELECT jsonb(?)`, ragged(r, 0)).Scan(&blob); err != nil {
			t.Fatal(err)
		}
		for range max(r.IntN(4)-1, 0) {
			blob[r.IntN(len(blob))] ^= 1 << r.IntN(8)
		}
		path := jsongen.Pick(r, paths)
		want, _ := answer(t.Context(), conn, often+`jsonb_path_query_first_tz(iif(i, ?, 0), ?) AS v FROM n`, blob, path)
		got, _ := answer(t.Context(), conn, often+`jsonb_path_query_first(iif(i, ?, 0), ?) AS v FROM n`, blob, path)
		if got != want {
			t.Errorf("%s of %x is %s, and not %s", path, blob, got, want)
		}
		if want == "v\n[]interface {}{1}" {
			integers++
		}
	}
	if integers < 5 {
		t.Errorf("only %d paths led to the commonest integer", integers)
	}
}
