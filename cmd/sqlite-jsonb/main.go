// Command sqlite-jsonb runs SQL on a SQLite database that has the jsonb functions.
//
//	sqlite-jsonb [flags] [DATABASE] [SQL...]
package main

import (
	"bufio"
	"flag"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/mattn/go-sqlite3"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge/linked"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/install"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
	"github.com/sqlite-jsonb/sqlite-jsonb/vtab"
)

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "Error:", err)
		os.Exit(1)
	}
}

func run() (err error) {
	quote := flag.Bool("quote", false, "print values as SQL literals")
	flag.Bool("noheader", false, "print no column names")
	dialect := flag.String("dialect", "sqlite", "sqlite, postgres or mysql")
	flag.Parse()

	var options install.Options
	if options.Dialect, err = jsontable.ParseDialect(*dialect); err != nil {
		return err
	}
	database, scripts := ":memory:", flag.Args()
	if len(scripts) > 0 {
		database, scripts = scripts[0], scripts[1:]
	}
	if len(scripts) == 0 {
		input, err := io.ReadAll(os.Stdin)
		if err != nil {
			return err
		}
		scripts = []string{string(input)}
	}

	opened, err := (&sqlite3.SQLiteDriver{}).Open(database)
	if err != nil {
		return err
	}
	defer opened.Close()
	attached, err := linked.Attach(opened.(*sqlite3.SQLiteConn))
	if err != nil {
		return err
	}
	conn, err := install.Install(attached, options)
	if err != nil {
		return err
	}
	conn.Session.OnWarning(func(w vtab.Warning) { fmt.Fprintln(os.Stderr, "Warning:", w) })

	out := bufio.NewWriter(os.Stdout)
	defer out.Flush()
	printRows := func(stmt *bridge.Stmt) error {
		return stmt.Run(func(row []bridge.Value) error { return printRow(out, row, *quote) })
	}
	for _, script := range scripts {
		for script != "" {
			var statement string
			statement, script, _ = sqltoken.Cut(script)
			if err := conn.Run(statement, printRows); err != nil {
				return err
			}
		}
	}
	return nil
}

func printRow(out *bufio.Writer, row []bridge.Value, quote bool) error {
	separator := map[bool]string{false: "|", true: ","}[quote]
	cells := make([]string, len(row))
	for i := range row {
		cells[i] = format(&row[i], quote)
	}
	_, err := fmt.Fprintln(out, strings.Join(cells, separator))
	return err
}

func format(v *bridge.Value, quote bool) string {
	switch kind := v.Kind(); {
	case kind == bridge.Integer:
		return fmt.Sprint(v.Int())
	case kind == bridge.Real:
		if number, err := jsonb.NewFloat(v.Float()); err == nil {
			return number.NumberText()
		}
		return fmt.Sprint(v.Float())
	case !quote:
		return v.Bytes()
	case kind == bridge.Text:
		return sqltoken.QuoteString(v.Bytes())
	case kind == bridge.Blob:
		return fmt.Sprintf("X'%x'", v.Bytes())
	}
	return "NULL"
}
