package tests

import (
	"bufio"
	"context"
	"database/sql/driver"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	sqlitejsonb "github.com/sqlite-jsonb/sqlite-jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
)

func heapInUse() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

// checkNoLeak runs work once to warm any cache, and then measures what further runs leave behind.
func checkNoLeak(t *testing.T, runs int, work func()) {
	if work(); testing.Short() {
		runs /= 10
	}
	handles, heap := bridge.LiveHandles(), heapInUse()
	for range runs {
		work()
	}
	if left, grown := bridge.LiveHandles()-handles, heapInUse()-heap; left != 0 || grown > 256<<10 {
		t.Errorf("%d handles and %d bytes are left behind", left, grown)
	}
}

func TestConnectionsLeaveNothingBehind(t *testing.T) {
	checkNoLeak(t, 10_000, func() {
		conn, err := new(sqlitejsonb.Driver).Open(":memory:")
		if err != nil {
			t.Fatal(err)
		}
		defer conn.Close()
		mustRun(t, conn, `SELECT jsonb_agg(k) FROM jsonb_each('{"a": 1}') t(k, v)`)
	})
}

func TestCallsLeaveNothingBehind(t *testing.T) {
	conn, path := connect(t, ""), 0
	checkNoLeak(t, 100, func() {
		path++
		mustRun(t, conn, `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 10000)
			SELECT count((SELECT jsonb_agg(value) FROM jsonb_path_query('[' || i || ']', '$[0 to ' || (i % 300 + `+strconv.Itoa(path*300)+`) || ']'))) FROM n`)
		if _, err := runOn(conn, `SELECT jsonb_agg(value) FROM jsonb_path_query('[{"a": 1}, 2]', 'strict $[*].a')`); err == nil {
			t.Fatal("the aggregate was not abandoned")
		}
	})
}

func TestAStatementCanBeResetInMidScan(t *testing.T) {
	conn := connect(t, "")
	prepared, err := conn.Prepare(`SELECT value FROM jsonb_path_query(?, 'strict $[*].a')`)
	if err != nil {
		t.Fatal(err)
	}
	defer prepared.Close()
	for i := range int64(50) {
		// An error waits at the end of the rows, where this never gets.
		doc := "[" + strings.Repeat(`{"a": `+strconv.FormatInt(i, 10)+"},", 1<<(i%12)) + "{}]"
		rows, err := prepared.(driver.StmtQueryContext).QueryContext(context.Background(), []driver.NamedValue{{Ordinal: 1, Value: doc}})
		if err != nil {
			t.Fatal(err)
		}
		if row := make([]driver.Value, 1); rows.Next(row) != nil || row[0] != i || rows.Close() != nil {
			t.Fatalf("run %d gives %v", i, row)
		}
	}
}

func TestLoadingTwiceKeepsTheSettings(t *testing.T) {
	rows, err := runInShell(t, "", "SELECT jsonb_config('locked', 1);\n.load "+strconv.Quote(library(t))+
		"\nSELECT jsonb_config('locked'), key FROM jsonb_each('{\"a\": 1}');\n.open :memory:\n.load "+strconv.Quote(library(t))+"\nSELECT jsonb_config('locked');")
	if got := strings.Join(rows, ","); got != "1,1 | a,0" || err != nil {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestTheEntryPointThatReadsFiles(t *testing.T) {
	file := fileWith(t, "[7]")
	rows, err := runInShell(t, "", ".load "+strconv.Quote(library(t))+" sqlite3_jsonb_read_files_init\nSELECT value FROM jsonb_read('"+file+"');")
	if len(rows) != 1 || rows[0] != "7" {
		t.Errorf("got %s, %v", rows, err)
	}
}

func TestCtrlCInTheShellEndsTheQuery(t *testing.T) {
	shell := shellOn(t, ":memory:")
	shell.Args = append(shell.Args, `.system echo ready`, `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n)
		SELECT count(*) FROM n, jsonb_path_query('[' || i || ']', '$.**')`)
	output, _ := shell.StdoutPipe()
	shell.Stderr = shell.Stdout
	if err := shell.Start(); err != nil {
		t.Fatal(err)
	}
	lines := bufio.NewReader(output)
	_, _ = lines.ReadString('\n')
	time.AfterFunc(500*time.Millisecond, func() { _ = shell.Process.Signal(os.Interrupt) })
	said, _ := io.ReadAll(lines)
	if err := shell.Wait(); !strings.Contains(string(said), "interrupted") || !shell.ProcessState.Exited() {
		t.Errorf("the shell said %q, and ended with %v", said, err)
	}
}

// compileC builds a file of that name against SQLite's headers, and returns its path.
func compileC(t *testing.T, name string, args ...string) string {
	t.Helper()
	headers, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}", "github.com/mattn/go-sqlite3").Output()
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), name)
	compile := exec.Command(needs(t, "cc"), append([]string{"-Wall", "-Wextra", "-I", strings.TrimSpace(string(headers)), "-o", path}, args...)...)
	if output, err := compile.CombinedOutput(); err != nil && os.Getenv("CI") == "" {
		t.Skipf("%s", output)
	} else if err != nil || len(output) > 0 {
		t.Fatalf("%v\n%s", err, output)
	}
	return path
}

// testdata/hostile_host.c has the details.
func TestInAHostThatForksAndRunsOutOfMemory(t *testing.T) {
	if needs(t, "sqlite3"); runtime.GOOS != "linux" {
		t.Skip("it links the system's libsqlite3.so.0")
	}
	program := compileC(t, "host", "testdata/hostile_host.c", "-l:libsqlite3.so.0")
	for _, scene := range []string{"fork", "starve", "repeat", "starve-writes", "interrupt-writes", "stop-writes"} {
		if output, err := exec.Command(program, library(t), scene).CombinedOutput(); err != nil {
			t.Errorf("%s: %v\n%s", scene, err, output)
		}
	}
}
