// Command flatten races sqlite-jsonb flatten with sqlite-utils and DuckDB, and measures its memory on a
// large wrapper. Run ./build.sh, and then go run ./tests/bench/flatten; docs/flatten.md has the method.
package main

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"time"
)

var (
	megabytes        = flag.Int("mb", 50, "megabytes of JSON Lines in each race")
	wrapperMegabytes = flag.Int("wrapper", 1000, "megabytes in the wrapper whose memory is measured; 0 for none")
	rounds           = flag.Int("rounds", 3, "how many times to run each tool; the best counts")
	peers            = flag.String("peers", "bin/.flatten-peers", "a Python environment for the peers, which is made if it is missing")
)

const ours = "bin/sqlite-jsonb"

// tool has the command lines that load a file into the table t of a database, and that count its rows.
type tool struct {
	load  func(database, file string) []string
	count func(database string) []string
}

func countInSQLite(database string) []string {
	return []string{ours, database, "SELECT count(*) FROM t"}
}

func inDuckDB(arguments ...string) []string {
	const run = `import sys, duckdb; print(duckdb.connect(sys.argv[1]).execute(sys.argv[2], sys.argv[3:]).fetchone()[0])`
	return append([]string{filepath.Join(*peers, "bin", "python"), "-c", run}, arguments...)
}

var tools = []tool{
	{func(database, file string) []string { return []string{ours, "flatten", database, "t", file} }, countInSQLite},
	{func(database, file string) []string {
		return []string{filepath.Join(*peers, "bin", "sqlite-utils"), "insert", database, "t", file, "--nl", "--flatten", "--alter"}
	}, countInSQLite},
	{func(database, file string) []string {
		return inDuckDB(database, "CREATE TABLE t AS SELECT * FROM read_json(?)", file)
	}, func(database string) []string { return inDuckDB(database, "SELECT count(*) FROM t") }},
}

func main() {
	flag.Parse()
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run() error {
	folder, err := os.MkdirTemp("", "sqlite-jsonb-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	if err := installPeers(); err != nil {
		return err
	}
	file := filepath.Join(folder, "input.json")
	fmt.Println("| records | flatten | sqlite-utils | DuckDB |\n| --- | --- | --- | --- |")
	for _, in := range inputs {
		count, err := in.write(file, jsonLines, *megabytes*1e6)
		if err != nil {
			return err
		}
		best, err := race(file, count)
		if err != nil {
			return err
		}
		fmt.Printf("| %s | %s | %s | %s |\n", in.name, best[0], best[1].against(best[0]), best[2].against(best[0]))
	}
	if *wrapperMegabytes == 0 {
		return nil
	}
	count, err := inputs[1].write(file, wrapped, *wrapperMegabytes*1e6)
	if err != nil {
		return err
	}
	used, err := tools[0].measure(file, count)
	fmt.Printf("\n%d MB of %s in a wrapper: %s\n", *wrapperMegabytes, inputs[1].name, used)
	return err
}

func installPeers() error {
	if _, err := os.Stat(filepath.Join(*peers, "bin", "sqlite-utils")); err == nil {
		return nil
	}
	if _, _, err := execute([]string{"python3", "-m", "venv", *peers}); err != nil {
		return err
	}
	_, _, err := execute([]string{filepath.Join(*peers, "bin", "pip"), "install", "sqlite-utils==4.4", "duckdb==2.0.1"})
	return err
}

// usage is processor time, over all threads, and the most memory that was resident.
type usage struct {
	time  time.Duration
	bytes int64
}

func (u usage) String() string { return fmt.Sprintf("%.2f s, %d MB", u.time.Seconds(), u.bytes/1e6) }

func (u usage) against(ours usage) string {
	return fmt.Sprintf("%.1f×, %d MB", float64(u.time)/float64(ours.time), u.bytes/1e6)
}

// race has the tools take turns, so that a busy moment hurts all alike.
func race(file string, count int) ([]usage, error) {
	best := make([]usage, len(tools))
	for i := range best {
		best[i].time = math.MaxInt64
	}
	for range *rounds {
		for i, t := range tools {
			used, err := t.measure(file, count)
			if err != nil {
				return nil, err
			}
			if used.time < best[i].time {
				best[i] = used
			}
		}
	}
	return best, nil
}

func (t tool) measure(file string, count int) (usage, error) {
	database := filepath.Join(filepath.Dir(file), "output.db")
	defer os.Remove(database)
	_, used, loadErr := execute(t.load(database, file))
	loaded, _, countErr := execute(t.count(database))
	if err := errors.Join(loadErr, countErr); err != nil {
		return used, err
	}
	if loaded != fmt.Sprint(count) {
		return used, fmt.Errorf("%s gave %s rows for %d records", t.load(database, file)[0], loaded, count)
	}
	return used, nil
}

func execute(line []string) (output string, _ usage, _ error) {
	var complaints strings.Builder
	process := exec.Command(line[0], line[1:]...)
	process.Stderr = &complaints
	printed, err := process.Output()
	if err != nil {
		return "", usage{}, fmt.Errorf("%s: %w\n%s", line[0], err, complaints.String())
	}
	state := process.ProcessState
	used := usage{state.UserTime() + state.SystemTime(), state.SysUsage().(*syscall.Rusage).Maxrss}
	if runtime.GOOS != "darwin" {
		used.bytes *= 1024
	}
	return strings.TrimSpace(string(printed)), used, nil
}
