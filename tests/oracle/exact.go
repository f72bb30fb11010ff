package main

import (
	"database/sql/driver"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgtype"

	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// This file judges postgres18, which must give PostgreSQL's very answer, or refuse by name.

func (e *engines) compareExactly(c testCase) (outcome, report string) {
	want, got := c.run(e.askPostgres), c.run(e.askExact)
	switch {
	case want.err != nil && want.code == got.code:
		return "agree on an error", ""
	case want.err == nil && got.err == nil && sameAnswer(want, got, exactCell):
		return "agree on rows", ""
	case got.code == sqlstate.FeatureNotSupported:
		return "refused", ""
	}
	if outcome = e.excuse(c, want, got); outcome != "" {
		return "differ as documented (" + outcome + ")", ""
	}
	return "", fmt.Sprintf("%s;\n  PostgreSQL: %s\n  ours:       %s", c.sql, want, got)
}

// run returns a statement's rows, and after those of a write, what it left.
func (c testCase) run(ask func(string) answer) answer {
	if c.afterwards == "" {
		return ask(c.sql)
	}
	ask("BEGIN")
	defer ask("ROLLBACK")
	written := ask(c.sql)
	if written.err != nil || written.rows != nil {
		return written
	}
	return ask(c.afterwards)
}

func sameAnswer(want, got answer, same func(oid uint32, want string, got driver.Value) bool) bool {
	return slices.EqualFunc(want.rows, got.rows, func(wanted, row []driver.Value) bool {
		return sameRow(want.types, wanted, row, same)
	})
}

var timeLayouts = map[uint32]string{
	pgtype.DateOID: time.DateOnly, pgtype.TimeOID: "15:04:05.999999",
	pgtype.TimestampOID: "2006-01-02 15:04:05.999999", pgtype.TimestamptzOID: "2006-01-02 15:04:05.999999-07",
}

// exactCell takes a value as lib/pq gives it. A numeric must have its scale, and only jsonb's spelling is free.
func exactCell(oid uint32, want string, got driver.Value) bool {
	text := ""
	switch got := got.(type) {
	case bool:
		return oid == pgtype.BoolOID && want == strconv.FormatBool(got)[:1]
	case time.Time:
		if oid == pgtype.TimeOID && got.Day() == 2 { // as lib/pq has the end of the day
			return want == "24:00:00"
		}
		return want == got.Format(timeLayouts[oid])
	case float64:
		f, err := strconv.ParseFloat(want, 64)
		if oid != pgtype.NumericOID {
			return err == nil && (f == got || math.IsNaN(f) && math.IsNaN(got)) && isFloat(oid)
		}
		text = strconv.FormatFloat(got, 'f', -1, 64)
	case int64:
		if oid != pgtype.NumericOID {
			return sameCell(oid, want, got)
		}
		text = strconv.FormatInt(got, 10)
	case []byte:
		text = string(got)
	case string:
		text = got
	}
	return want == text || oid == pgtype.JSONBOID && sameJSON(want, text) ||
		oid == pgtype.TimestamptzOID && want+":00" == text
}

func isFloat(oid uint32) bool { return oid == pgtype.Float4OID || oid == pgtype.Float8OID }

var (
	callsLibm   = regexp.MustCompile(`^\((ln|log|exp|sin|cos|atan|power)\(`)
	notPostgres = regexp.MustCompile(
		`^ERROR: (FULL JOIN is only|non-integer constant|operator does not exist: .*varying\[\])`)
	picksExtreme = regexp.MustCompile(`^SELECT (grp, )?(min|max)\(`)
)

// excuse names the difference in the manual that a part of the statement shows when it is run alone.
func (e *engines) excuse(c testCase, want, got answer) string {
	if notPostgres.MatchString(want.String()) {
		return "PostgreSQL rejects the statement"
	}
	if picksExtreme.MatchString(c.sql) && want.err == nil && got.err == nil && sameAnswer(want, got, e.equalValues) {
		return "which of two equal values is the least or the greatest"
	}
	raises := map[sqlstate.Code]bool{"": true}
	for _, part := range c.parts {
		theirs, ours := e.askPostgres(part), e.askExact(part)
		if theirs.code == ours.code {
			raises[ours.code] = true
		}
		if ours.code == sqlstate.FeatureNotSupported {
			raises[theirs.code] = true
		}
		if theirs.err == nil && e.staysFailed(part, theirs) {
			return "PostgreSQL's ON ERROR carries over to a later NULL"
		}
		isNear := theirs.err == nil && sameAnswer(theirs, ours, nextFloat) && !sameAnswer(theirs, ours, exactCell)
		if isNear && callsLibm.MatchString(part[len("SELECT "):]) {
			return "the last digit of a function of floats"
		}
	}
	hasCodes := (want.err == nil) == (want.code == "") && (got.err == nil) == (got.code == "")
	if want.code != got.code && hasCodes && raises[want.code] && raises[got.code] {
		return "which of the parts that fail is reached first, if any"
	}
	return ""
}

// staysFailed reports whether PostgreSQL answers otherwise for a row once it has seen those before it.
func (e *engines) staysFailed(part string, alone answer) bool {
	if !strings.HasPrefix(part, "SELECT (JSON_") {
		return false
	}
	rows := e.askPostgres(strings.Replace(part, "FROM v a WHERE a.id =", "FROM v a WHERE a.id <=", 1)).rows
	return len(rows) > 1 && !slices.Equal(rows[len(rows)-1], alone.rows[0])
}

// equalValues asks PostgreSQL whether two spellings are of one number, or of one interval.
func (e *engines) equalValues(oid uint32, want string, got driver.Value) bool {
	if bytes, ok := got.([]byte); ok {
		got = string(bytes)
	}
	return exactCell(oid, want, got) || slices.ContainsFunc([]string{"numeric", "interval"}, func(t string) bool {
		ifEqual := fmt.Sprintf("SELECT WHERE %s::%s = %s", quote(want), t, quote(fmt.Sprint(got)))
		return len(e.askPostgres(ifEqual).rows) == 1
	})
}

func nextFloat(oid uint32, want string, got driver.Value) bool {
	theirs, _ := strconv.ParseFloat(want, 64)
	ours, isNumber := got.(float64)
	return exactCell(oid, want, got) || isNumber && isFloat(oid) && math.Nextafter(ours, theirs) == theirs
}
