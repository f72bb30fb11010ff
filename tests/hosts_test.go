package tests

import (
	"cmp"
	"context"
	"database/sql/driver"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	sqlitejsonb "github.com/sqlite-jsonb/sqlite-jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// A host runs a script on an empty database, and returns the rows of all its statements.
type host func(t *testing.T, dialect, script string) (rows []string, err error)

var hosts = map[string]host{"driver": runInDriver, "command": runInCommand, "shell": runInShell}

// built returns the path of something that ./build.sh makes.
func built(t testing.TB, pattern string) string {
	t.Helper()
	found, _ := filepath.Glob(filepath.Join("..", "bin", pattern))
	if len(found) == 0 {
		t.Fatalf("bin/%s is missing: run ./build.sh", pattern)
	}
	// Reading it makes go test's cache notice when it changes.
	if _, err := os.Stat(found[0]); err != nil {
		t.Fatal(err)
	}
	path, err := filepath.Abs(found[0])
	if err != nil {
		t.Fatal(err)
	}
	return path
}

func library(t testing.TB) string { return built(t, "jsonb.[sd]*") }

// needs finds a program. A user's machine may lack it, but CI must not.
func needs(t testing.TB, program string) string {
	t.Helper()
	path, err := exec.LookPath(program)
	if err != nil && os.Getenv("CI") != "" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
	return path
}

func connect(t testing.TB, dialect string) driver.Conn {
	return openDSN(t, ":memory:?_dialect="+cmp.Or(dialect, "sqlite"))
}

func openDSN(t testing.TB, dsn string) driver.Conn {
	t.Helper()
	conn, err := new(sqlitejsonb.Driver).Open(dsn)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { conn.Close() })
	return conn
}

func runInDriver(t *testing.T, dialect, script string) ([]string, error) {
	return runOn(connect(t, dialect), script)
}

func runOn(conn driver.Conn, script string) (all []string, err error) {
	for sqltoken.Next(script, 0).Kind != sqltoken.End && err == nil {
		var statement string
		statement, script, _ = sqltoken.Postgres.Cut(script)
		all, err = appendRows(all, conn, statement)
	}
	return all, err
}

// mustRun returns the rows of a script that has to succeed, a line each.
func mustRun(t testing.TB, conn driver.Conn, script string) string {
	t.Helper()
	rows, err := runOn(conn, script)
	if err != nil {
		t.Fatalf("%.2000s\n%v", script, err)
	}
	return strings.Join(rows, "\n")
}

func appendRows(all []string, conn driver.Conn, statement string) ([]string, error) {
	rows, err := conn.(driver.QueryerContext).QueryContext(context.Background(), statement, nil)
	if err != nil {
		return all, err
	}
	defer rows.Close()
	if typed, ok := rows.(interface{ DeclTypes() []string }); ok {
		clear(typed.DeclTypes()) // or go-sqlite3 turns dates and booleans into Go's types
	}
	row := make([]driver.Value, len(rows.Columns()))
	for {
		if err := rows.Next(row); errors.Is(err, io.EOF) {
			return all, nil
		} else if err != nil {
			return all, err
		}
		cells := make([]string, len(row))
		for i, value := range row {
			cells[i] = show(value)
		}
		all = append(all, strings.Split(strings.Join(cells, " | "), "\n")...)
	}
}

func show(value any) string {
	switch value := value.(type) {
	case nil:
		return "NULL"
	case []byte:
		return fmt.Sprintf("x'%x'", value)
	case float64:
		if number, err := jsonb.NewFloat(value); err == nil {
			return number.NumberText()
		}
	}
	return fmt.Sprint(value)
}

func runInCommand(t *testing.T, dialect, script string) ([]string, error) {
	args := []string{"-quote", "-noheader", ":memory:"}
	if dialect != "" {
		args = append([]string{"-dialect", dialect}, args...)
	}
	return runProcess(exec.Command(built(t, "sqlite-jsonb"), args...), script)
}

func runInShell(t *testing.T, _, script string) ([]string, error) {
	return runProcess(shellOn(t, ":memory:"), script)
}

// shellOn is the system's sqlite3, with the library loaded.
func shellOn(t *testing.T, database string) *exec.Cmd {
	shell := needs(t, "sqlite3")
	if !shellLoads() && os.Getenv("CI") == "" {
		t.Skip("this sqlite3 cannot load extensions")
	}
	load := ".load " + strconv.Quote(library(t))
	return exec.Command(shell, "-init", os.DevNull, "-batch", "-bail", "-quote", "-noheader", "-cmd", load, database)
}

var shellLoads = sync.OnceValue(func() bool {
	return exec.Command("sqlite3", ":memory:", "EXPLAIN SELECT load_extension('')").Run() == nil
})

var quotedCell = regexp.MustCompile(`(?s)('(?:[^']|'')*'|[^,\n]+)([,\n])`)

// runProcess reads output in the sqlite3 shell's -quote mode.
func runProcess(process *exec.Cmd, script string) ([]string, error) {
	var stderr, text strings.Builder
	process.Stdin, process.Stderr = strings.NewReader(script), &stderr
	// Nothing is timed; this only keeps work that would never end from outliving the test.
	defer time.AfterFunc(2*time.Minute, func() { _ = process.Process.Kill() }).Stop()
	output, err := process.Output()
	if err != nil {
		return nil, fmt.Errorf("%w: %s", err, stderr.String())
	}
	for _, match := range quotedCell.FindAllStringSubmatch(string(output), -1) {
		cell := match[1]
		if f, _ := strconv.ParseFloat(cell, 64); cell[0] == '\'' {
			cell = sqltoken.Next(cell, 0).Value()
		} else if cell[0] == 'X' {
			cell = strings.ToLower(cell)
		} else if strings.ContainsAny(cell, ".eI") {
			cell = show(f)
		}
		text.WriteString(cell + strings.ReplaceAll(match[2], ",", " | "))
	}
	rows := strings.Split(text.String(), "\n")
	return rows[:len(rows)-1], nil
}
