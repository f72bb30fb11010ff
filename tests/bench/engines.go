package main

import (
	"bufio"
	"database/sql"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/mattn/go-sqlite3"

	sqlitejsonb "github.com/sqlite-jsonb/sqlite-jsonb"
)

// engine runs a query of one row, or an INSERT, on one thread.
type engine interface {
	run(query string) (answer string, took time.Duration, err error)
	io.Closer
}

// A host opens a database with our functions, or without them for the rival.
type host struct {
	name string
	open func(database string, ours bool) (engine, error)
}

var hosts = []host{{"driver", openInGo}, {"extension", openInC}}

type goEngine struct{ *sql.DB }

func openInGo(database string, ours bool) (engine, error) {
	name := "sqlite3"
	if ours {
		name = sqlitejsonb.DriverName
	}
	db, err := sql.Open(name, database)
	if err == nil {
		db.SetMaxOpenConns(1)
	}
	return goEngine{db}, err
}

func (e goEngine) run(query string) (answer string, took time.Duration, err error) {
	start := time.Now()
	if strings.HasPrefix(query, "INSERT") {
		_, err := e.Exec(query)
		return "", time.Since(start), err
	}
	rows, err := e.Query(query)
	if err != nil {
		return "", 0, err
	}
	defer rows.Close()
	for rows.Next() {
		names, _ := rows.Columns()
		cells, into := make([]string, len(names)), make([]any, len(names))
		for i := range cells {
			into[i] = &cells[i]
		}
		if err := rows.Scan(into...); err != nil {
			return "", 0, err
		}
		answer = strings.Join(cells, " ")
	}
	return answer, time.Since(start), rows.Err()
}

// processEngine is a program that answers each line of SQL with nanoseconds and a row.
type processEngine struct {
	process *exec.Cmd
	in      io.WriteCloser
	out     *bufio.Reader
}

func startProcess(process *exec.Cmd) (engine, error) {
	process.Stderr = os.Stderr
	in, err := process.StdinPipe()
	if err != nil {
		return nil, err
	}
	out, err := process.StdoutPipe()
	if err != nil {
		return nil, err
	}
	return processEngine{process, in, bufio.NewReader(out)}, process.Start()
}

func (e processEngine) run(query string) (string, time.Duration, error) {
	if _, err := fmt.Fprintln(e.in, query); err != nil {
		return "", 0, err
	}
	line, err := e.out.ReadString('\n')
	if err != nil {
		return "", 0, err
	}
	digits, answer, _ := strings.Cut(strings.TrimSpace(line), " ")
	nanoseconds, err := strconv.ParseInt(digits, 10, 64)
	return answer, time.Duration(nanoseconds), err
}

func (e processEngine) Close() error {
	e.in.Close()
	return e.process.Wait()
}

func openInC(database string, ours bool) (engine, error) {
	program, err := buildHost()
	if err != nil {
		return nil, err
	}
	if ours {
		return startProcess(exec.Command(program, database, "bin/jsonb"))
	}
	return startProcess(exec.Command(program, database))
}

// buildHost compiles host/host.c, once for each version of SQLite.
func buildHost() (string, error) {
	version, _, _ := sqlite3.Version()
	program := filepath.Join("bin", "bench-host-"+version)
	if _, err := os.Stat(program); err == nil {
		return program, nil
	}
	folder, err := moduleFolder("github.com/mattn/go-sqlite3")
	if err != nil {
		return "", err
	}
	fmt.Fprintln(os.Stderr, "compiling SQLite", version, "for the extension's host; this takes a minute")
	compile := exec.Command("cc", "-O2", "-I", folder, "-o", program,
		"tests/bench/host/host.c", filepath.Join(folder, "sqlite3-binding.c"), "-lm", "-ldl", "-lpthread")
	compile.Stderr = os.Stderr
	return program, compile.Run()
}

func moduleFolder(module string) (string, error) {
	folder, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}", module).Output()
	return strings.TrimSpace(string(folder)), err
}
