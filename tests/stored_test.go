package tests

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

func fileWith(t *testing.T, content string) string {
	file := filepath.Join(t.TempDir(), "db")
	if err := os.WriteFile(file, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return file
}

// Each released format has a database in testdata, and beside it what must go on holding of it.
func TestEveryStoredFormatOpens(t *testing.T) {
	for path, database := range readFiles(t, "testdata/format*.db") {
		for path, text := range readFiles(t, strings.TrimSuffix(path, ".db")+"_check.sql") {
			c := readCases(path, text)[0]
			rows, err := runOn(openDSN(t, fileWith(t, database)), c.sql)
			c.check(t, rows, err)
			t.Run("shell", func(t *testing.T) {
				rows, err := runProcess(shellOn(t, fileWith(t, database)), c.sql)
				c.check(t, rows, err)
			})
		}
	}
}

func TestALaterFormatAsksForAnUpgrade(t *testing.T) {
	for _, script := range []string{
		`CREATE SOURCE s(at, WATERMARK FOR at AS at); UPDATE "jsonb$streams" SET version = 99; DROP SOURCE s`,
		`CREATE VIRTUAL TABLE t USING jsonb_rows('{"version": 99, "calls": [{}]}')`,
	} {
		if _, err := runInDriver(t, "", script); sqlstate.Of(err) != sqlstate.FeatureNotSupported || !strings.Contains(err.Error(), "upgrade") {
			t.Errorf("%s: %v", script, err)
		}
	}
}
