package tests

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// In defensive mode sqlite_master cannot be written, and PRAGMA schema_version = n does nothing.
func TestMigrationsInDefensiveMode(t *testing.T) {
	const (
		tables = `
			CREATE TABLE p (id int PRIMARY KEY, n int DEFAULT 1 CHECK (n > 0), up int REFERENCES p, spare text);
			CREATE TABLE c (id int REFERENCES p ON DELETE CASCADE, other int);
			INSERT INTO p VALUES (1, 1, 1, 'x'); INSERT INTO c VALUES (1, 1);`
		everything = `SELECT sql FROM sqlite_master; SELECT * FROM p; SELECT * FROM c; PRAGMA integrity_check`
	)
	for statement, isRefused := range map[string]bool{
		"ALTER TABLE p ALTER n TYPE numeric":                              true,
		"ALTER TABLE p ADD m int, ALTER n SET DEFAULT 2":                  true,
		"ALTER TABLE p ADD at timestamp DEFAULT now()":                    true,
		"ALTER TABLE p DROP CONSTRAINT p_n_check":                         true,
		"ALTER TABLE p RENAME CONSTRAINT p_n_check TO positive":           true,
		"ALTER TABLE c ADD FOREIGN KEY (other) REFERENCES p":              true,
		"DROP TABLE p CASCADE":                                            true,
		"ALTER TABLE p ADD m int DEFAULT 3, DROP spare":                   false,
		"ALTER TABLE p RENAME n TO k":                                     false,
		"ALTER TABLE c ADD UNIQUE (other)":                                false,
		"TRUNCATE p CASCADE":                                              false,
		"DROP TABLE p, c; CREATE TABLE p (a int); CREATE TABLE c (a int)": false,
	} {
		t.Run(statement, func(t *testing.T) {
			file := filepath.Join(t.TempDir(), "test.db")
			conn := openDSN(t, file+"?_dialect=postgres18")
			before := mustRun(t, conn, tables+everything)
			_, err := runProcess(shellOn(t, file), ".dbconfig defensive on\nPRAGMA foreign_keys = ON;\n"+
				"SELECT jsonb_exec("+sqltoken.QuoteString(statement)+", 'postgres18');")
			after := mustRun(t, conn, everything)
			switch {
			case !isRefused && (err != nil || after == before):
				t.Errorf("got %v, and\n%s", err, after)
			case isRefused && (err == nil || !strings.Contains(err.Error(), "defensive mode") || !strings.Contains(err.Error(), "0A000")):
				t.Errorf("got %v, want a refusal that names defensive mode", err)
			case isRefused && after != before:
				t.Errorf("the refused statement changed\n%s\nto\n%s", before, after)
			}
		})
	}
}
