package main

import (
	"database/sql"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const want = `ann@example.com {"city": "Oslo", "plan": "pro"} 2024-04-01T00:00:00Z ["rush" "gift wrap"] pro=true new=true
bo@example.com {} 2024-03-30T18:00:00Z [] pro=false new=true
Sat 30 Mar 2 25.00
Sun 31 Mar 0 0
Mon 01 Apr 1 6.70
a duplicate is 23505
orders left: [2]
`

func expectOutput(t *testing.T, driver, dsn string) {
	var got strings.Builder
	if err := run(driver, dsn, &got); err != nil || got.String() != want {
		t.Errorf("got %v and\n%s\nwant\n%s", err, &got, want)
	}
}

func TestOnSQLite(t *testing.T) {
	expectOutput(t, "sqlite3_jsonb", filepath.Join(t.TempDir(), "shop.db")+"?_dialect=postgres18")
}

// The server may be someone's own, so the program gets a schema to itself.
func TestOnPostgreSQL(t *testing.T) {
	server, err := url.Parse(os.Getenv("POSTGRES_URL"))
	if err != nil || server.Host == "" {
		t.Fatal("POSTGRES_URL names no server; run ./build.sh shop")
	}
	schema, options := fmt.Sprint("shop_", os.Getpid()), server.Query()
	options.Set("search_path", schema)
	options.Set("timezone", "UTC")
	if !options.Has("sslmode") {
		options.Set("sslmode", "disable")
	}
	server.RawQuery = options.Encode()

	db, err := sql.Open("postgres", server.String())
	if err == nil {
		_, err = db.Exec("CREATE SCHEMA " + schema)
	}
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	expectOutput(t, "postgres", server.String())
	if _, err := db.Exec("DROP SCHEMA " + schema + " CASCADE"); err != nil {
		t.Error(err)
	}
}
