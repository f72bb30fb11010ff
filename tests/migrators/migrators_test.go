// Package migrators has Go's migration tools rebuild a table that a materialized view reads, through the driver.
package migrators

import (
	"database/sql"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/golang-migrate/migrate/v4"
	"github.com/golang-migrate/migrate/v4/database/sqlite3"
	"github.com/golang-migrate/migrate/v4/source/iofs"
	"gorm.io/driver/sqlite"
	"gorm.io/gorm"

	sqlitejsonb "github.com/sqlite-jsonb/sqlite-jsonb"
)

type post struct {
	ID    int
	Title string `gorm:"not null"`
	Votes int
	Tags  string
}

func byGORM(db *sql.DB) error {
	orm, err := gorm.Open(sqlite.New(sqlite.Config{Conn: db}))
	if err != nil {
		return err
	}
	return orm.Migrator().AlterColumn(&post{}, "Title")
}

func byGolangMigrate(db *sql.DB) error {
	files, err := iofs.New(fstest.MapFS{"1_titles.up.sql": {Data: []byte(`
		CREATE TABLE new_posts (id integer PRIMARY KEY, title text NOT NULL, votes integer, tags text);
		INSERT INTO new_posts SELECT * FROM posts;
		DROP TABLE posts;
		ALTER TABLE new_posts RENAME TO posts;`)}}, ".")
	if err != nil {
		return err
	}
	target, err := sqlite3.WithInstance(db, &sqlite3.Config{})
	if err != nil {
		return err
	}
	migration, err := migrate.NewWithInstance("files", files, "sqlite3", target)
	if err != nil {
		return err
	}
	return migration.Up()
}

func TestARebuildSucceedsAndLeavesTheViewKnownToBeStale(t *testing.T) {
	for name, rebuild := range map[string]func(*sql.DB) error{"GORM": byGORM, "golang-migrate": byGolangMigrate} {
		t.Run(name, func(t *testing.T) {
			must := func(_ any, err error) {
				t.Helper()
				if err != nil {
					t.Fatal(err)
				}
			}
			db, err := sql.Open(sqlitejsonb.DriverName, filepath.Join(t.TempDir(), "db"))
			must(nil, err)
			defer db.Close()
			must(db.Exec("CREATE TABLE `posts` (`id` integer PRIMARY KEY, `title` text, `votes` integer, `tags` text)"))
			must(db.Exec(`INSERT INTO posts VALUES (7, 'one', 2, '["a", "b"]');
				CREATE MATERIALIZED VIEW tag_votes AS
				SELECT tag.value AS tag, sum(votes) AS votes FROM posts, jsonb_array_elements_text(tags) AS tag GROUP BY 1`))

			must(nil, rebuild(db))

			if _, err := db.Exec(`INSERT INTO posts VALUES (9, NULL, 0, '[]')`); err == nil {
				t.Error("the table has not changed")
			}
			must(db.Exec(`INSERT INTO posts VALUES (8, 'two', 3, '["b"]')`))
			const votesForB = "SELECT votes FROM tag_votes WHERE tag = 'b'"
			var votes int
			if err := db.QueryRow(votesForB).Scan(&votes); err == nil || !strings.Contains(err.Error(), "REFRESH") {
				t.Errorf("before REFRESH: %d, %v", votes, err)
			}
			must(db.Exec("REFRESH MATERIALIZED VIEW tag_votes; UPDATE posts SET votes = 4 WHERE id = 8"))
			if err := db.QueryRow(votesForB).Scan(&votes); votes != 6 {
				t.Errorf("after REFRESH: %d, %v", votes, err)
			}
		})
	}
}
