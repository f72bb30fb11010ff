package main

import (
	"cmp"
	"context"
	"database/sql/driver"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/mattn/go-sqlite3"

	sqlitejsonb "github.com/sqlite-jsonb/sqlite-jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

type engines struct {
	postgres *pgconn.PgConn
	ours     *sqlitejsonb.Conn
	exact    *sqlitejsonb.Conn
	zone     string
}

// answer is rows or an error. PostgreSQL's cells are text or nil, and come with their types.
type answer struct {
	rows  [][]driver.Value
	types []uint32
	code  sqlstate.Code
	err   error
}

func (a answer) String() string {
	if a.err != nil {
		return a.err.Error()
	}
	var text strings.Builder
	for _, row := range a.rows {
		for _, cell := range row {
			if bytes, ok := cell.([]byte); ok {
				cell = string(bytes)
			}
			fmt.Fprintf(&text, "%v | ", cell)
		}
		text.WriteString("; ")
	}
	return strings.NewReplacer(" | ;", ";", "\n", `\n`).Replace(text.String())
}

func connect(url string) (*engines, error) {
	postgres, err := pgconn.Connect(context.Background(), url)
	if err != nil {
		return nil, err
	}
	ours, err := new(sqlitejsonb.Driver).Open(":memory:?_dialect=postgres")
	if err != nil {
		return nil, err
	}
	exact, err := new(sqlitejsonb.Driver).Open(":memory:?_dialect=postgres18")
	if err != nil {
		return nil, err
	}
	e := &engines{postgres: postgres, ours: ours.(*sqlitejsonb.Conn), exact: exact.(*sqlitejsonb.Conn)}
	_, err = e.ours.Exec(schema, nil)
	_, exactErr := e.exact.Exec(typedSchema(), nil)
	return e, errors.Join(err, exactErr, e.askPostgres(schema).err, e.askPostgres(typedSchema()).err)
}

func (e *engines) askPostgres(sql string) (a answer) {
	results, err := e.postgres.Exec(context.Background(), sql).ReadAll()
	var refusal *pgconn.PgError
	if errors.As(err, &refusal) {
		return answer{code: sqlstate.Code(refusal.Code), err: err}
	} else if err != nil {
		panic(fmt.Errorf("PostgreSQL was lost at %s: %w", sql, err))
	}
	last := results[len(results)-1]
	for _, field := range last.FieldDescriptions {
		a.types = append(a.types, field.DataTypeOID)
	}
	for _, cells := range last.Rows {
		row := make([]driver.Value, len(cells))
		for i, cell := range cells {
			if cell != nil {
				row[i] = string(cell)
			}
		}
		a.rows = append(a.rows, row)
	}
	return a
}

func (e *engines) askOurs(sql string) answer  { return ask(e.ours, sql) }
func (e *engines) askExact(sql string) answer { return ask(e.exact, sql) }

func ask(conn *sqlitejsonb.Conn, sql string) (a answer) {
	rows, err := conn.Query(sql, nil)
	if err == nil {
		defer rows.Close()
	}
	if plain, ok := rows.(*sqlite3.SQLiteRows); ok && err == nil {
		clear(plain.DeclTypes()) // keeps dates as text
	}
	for err == nil {
		row := make([]driver.Value, len(rows.Columns()))
		if err = rows.Next(row); err == nil {
			a.rows = append(a.rows, row)
		}
	}
	if errors.Is(err, io.EOF) {
		return a
	}
	return answer{code: sqlstate.Of(err), err: err}
}

var documentMark = regexp.MustCompile(`<<(.*?)>>`)

// compare returns how the engines agreed, or a report of how they did not.
func (e *engines) compare(c testCase) (outcome, report string) {
	if zone := cmp.Or(c.zone, "UTC"); zone != e.zone {
		e.zone = zone
		e.askPostgres("SET timezone = " + quote(zone))
		e.askOurs("SELECT jsonb_config('timezone', " + quote(zone) + ")")
	}
	if c.exact {
		return e.compareExactly(c)
	}
	asText := documentMark.ReplaceAllString(c.sql, "'$1'::jsonb")
	want := e.askPostgres(asText)
	for _, sql := range slices.Compact([]string{asText, documentMark.ReplaceAllString(c.sql, "jsonb('$1')")}) {
		got := e.askOurs(sql)
		if outcome = agreement(want, got, c.anyOrder); outcome == "" {
			return "", fmt.Sprintf("%s; -- %s\n  PostgreSQL: %s\n  ours:       %s", strings.TrimSpace(sql), e.zone, want, got)
		}
	}
	return outcome, ""
}

func agreement(want, got answer, anyOrder bool) string {
	switch {
	case want.err != nil && want.code == got.code:
		return "agree on an error"
	case want.err != nil || got.err != nil || !sameRows(want, got, anyOrder):
		return documentedDifference(want, got)
	case len(want.rows) == 0:
		return "agree on no rows"
	}
	return "agree on rows"
}

var erasOrWeekdays = regexp.MustCompile(`(?i)a\.?d.*b\.?c|(mon|tue).*(mon|tue)`)

// documentedDifference names the row of docs/differences.md that explains a disagreement, if one does.
func documentedDifference(want, got answer) string {
	if got.code == sqlstate.FeatureNotSupported && strings.Contains(got.err.Error(), "in a regular expression") {
		return "differ as documented (a pattern that needs backtracking)"
	}
	if strings.Contains(want.String(), `conflicting values for "D`) || strings.Contains(got.String(), "contradict") && erasOrWeekdays.MatchString(got.String()) {
		return "differ as documented (a template that gives a field twice)"
	}
	if codes := want.code + " " + got.code; codes == "22007 22008" && strings.Contains(want.err.Error(), "without year") ||
		codes == "22003 22P02" && (strings.Contains(want.err.Error(), ".5") || strings.Contains(want.err.Error(), `"123e4567"`)) {
		return "differ as documented (which of a value's two faults is named)"
	}
	return ""
}
