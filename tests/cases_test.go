package tests

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// sqlCase is some statements and what they should give. The format is in doc.go.
type sqlCase struct {
	name, place string
	dialect     string
	hosts       []string
	sql         string
	rows        []string
	noRows      bool
	failure     string
}

func (c *sqlCase) read(line string) {
	comment, isComment := strings.CutPrefix(line+" ", "-- ")
	comment = strings.TrimSuffix(comment, " ")
	directive, value, _ := strings.Cut(comment, ": ")
	switch {
	case !isComment:
		c.sql += line + "\n"
	case directive == "note":
	case directive == "dialect":
		c.dialect = value
	case directive == "hosts":
		c.hosts = strings.Fields(value)
	case directive == "error":
		c.failure = value
	case comment == "(no rows)":
		c.noRows = true
	default:
		c.rows = append(c.rows, comment)
	}
}

func readCases(file, text string) []sqlCase {
	cases := []sqlCase{{}} // the first holds the file's own directives
	for i, line := range strings.Split(text, "\n") {
		if name, found := strings.CutPrefix(line, "-- case: "); found {
			cases = append(cases, sqlCase{name: name, place: fmt.Sprintf("%s:%d", file, i+1), dialect: cases[0].dialect, hosts: cases[0].hosts})
		} else {
			cases[len(cases)-1].read(line)
		}
	}
	return cases[1:]
}

func (c *sqlCase) runsOn(host string) bool {
	if c.hosts != nil {
		return slices.Contains(c.hosts, host)
	}
	return c.dialect == "" || host != "shell"
}

func (c *sqlCase) check(t *testing.T, rows []string, err error) {
	t.Helper()
	code, words, _ := strings.Cut(c.failure, " ")
	switch {
	case c.failure == "" && err != nil:
		t.Errorf("%s: %v", c.place, err)
	case c.failure == "":
		// Editors strip trailing space from the expected rows, so it does not count.
		trimmed := func(rows []string) (all string) {
			for _, row := range rows {
				all += "\t" + strings.TrimRight(row, " ") + "\n"
			}
			return all
		}
		if got, want := trimmed(rows), trimmed(c.rows); got != want {
			t.Errorf("%s:\ngot\n%swant\n%s", c.place, got, want)
		}
	case err == nil:
		t.Errorf("%s: got rows %q, want error %s", c.place, rows, c.failure)
	case code != "any" && !strings.Contains(err.Error(), "(SQLSTATE "+code+")"), !strings.Contains(err.Error(), words):
		t.Errorf("%s: got %v, want error %s", c.place, err, c.failure)
	}
}
