// Command shop is a small application whose migrations and queries run unchanged on SQLite and on PostgreSQL.
// It wants an empty database.
//
//	go run . sqlite3_jsonb 'shop.db?_dialect=postgres18'
//	go run . postgres 'postgres://localhost/shop?sslmode=disable&timezone=UTC'
package main

import (
	"database/sql"
	"embed"
	"fmt"
	"io"
	"io/fs"
	"os"

	_ "github.com/lib/pq"

	_ "github.com/sqlite-jsonb/sqlite-jsonb"
)

//go:embed migrations/*.sql
var migrations embed.FS

func main() {
	if len(os.Args) != 3 {
		fmt.Fprintln(os.Stderr, "usage: shop DRIVER DSN")
		os.Exit(2)
	}
	if err := run(os.Args[1], os.Args[2], os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "shop:", err)
		os.Exit(1)
	}
}

func run(driver, dsn string, out io.Writer) error {
	db, err := sql.Open(driver, dsn)
	if err != nil {
		return err
	}
	defer db.Close()
	s := shop{db, out}
	for _, step := range []func() error{s.migrate, s.sell, s.showLatest, s.showDays, s.refuseDuplicate, s.forget} {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

func (s shop) migrate() error {
	names, err := fs.Glob(migrations, "migrations/*.sql")
	if err != nil {
		return err
	}
	tx, err := s.db.Begin()
	if err != nil {
		return err
	}
	defer tx.Rollback() //nolint:errcheck // it does nothing after a commit
	for _, name := range names {
		script, err := migrations.ReadFile(name)
		if err == nil {
			_, err = tx.Exec(string(script))
		}
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return tx.Commit()
}
