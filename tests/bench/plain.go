package main

import (
	"fmt"
	"strconv"
	"strings"
	"time"
)

// plainSetup and plainQueries call nothing of ours. They lean on SQLite's small allocations, which a full lookaside would slow down.
const plainSetup = `CREATE TABLE people AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 100000) ` +
	`SELECT i AS id, 'name ' || (i * 7919 % 10007) AS name, i % 90 AS age FROM n; CREATE INDEX by_id ON people(id); ` +
	`CREATE TABLE log (n, note)`

// plainQuery is run so many times in each round. A %d in it stands for a number that is new each time.
type plainQuery struct {
	name, sql string
	times     int
}

var plainQueries = []plainQuery{
	{"a scan that builds text", `SELECT sum(length(upper(name) || '-' || age || substr(name, 3))) FROM people`, 1},
	{"groups", `SELECT count(*), max(n) FROM (SELECT count(*) AS n, max(name) FROM people GROUP BY age)`, 1},
	{"a subquery for each row", `SELECT count((SELECT max(name || age) FROM people q WHERE q.id = p.id + 1)) FROM people p`, 1},
	{"a small join, prepared each time", `SELECT p.name, q.age FROM people p JOIN people q ON q.id = p.age WHERE p.id = 77`, 200},
	{"a small insert, prepared each time", `INSERT INTO log VALUES (1, 'x')`, 500},
	{"the same, with a new text each time", `INSERT INTO log VALUES (%d, 'x')`, 500},
}

// measurePlainSQL prints how many times as long SQLite's own SQL takes on a connection that has our functions.
func (s *suite) measurePlainSQL() error {
	if !s.selected.MatchString("plain") {
		return nil
	}
	header, rows := []string{"plain SQL"}, make([][]string, len(plainQueries))
	for i, q := range plainQueries {
		rows[i] = []string{q.name}
	}
	for _, h := range hosts {
		slowDowns, err := plainSlowDowns(h)
		if err != nil {
			return fmt.Errorf("plain SQL, %s: %w", h.name, err)
		}
		header = append(header, h.name)
		for i, slowDown := range slowDowns {
			rows[i] = append(rows[i], fmt.Sprintf("%.2fx", slowDown))
		}
	}
	printTable(header, rows)
	return nil
}

func plainSlowDowns(h host) (slowDowns []float64, err error) {
	var engines []engine
	for _, ours := range []bool{true, false} {
		e, err := h.open(":memory:", ours)
		if err != nil {
			return nil, err
		}
		defer e.Close()
		if _, _, err := e.run(plainSetup); err != nil {
			return nil, err
		}
		engines = append(engines, e)
	}
	for _, q := range plainQueries {
		best, err := race([]entrant{{&repeating{engine: engines[0], times: q.times}, q.sql}, {&repeating{engine: engines[1], times: q.times}, q.sql}})
		if err != nil {
			return nil, err
		}
		slowDowns = append(slowDowns, best[0].Seconds()/best[1].Seconds())
	}
	return slowDowns, nil
}

// repeating is an engine that runs each query so many times.
type repeating struct {
	engine
	times, runs int
}

func (e *repeating) run(query string) (answer string, total time.Duration, err error) {
	for i := 0; i < e.times && err == nil; i++ {
		e.runs++
		var took time.Duration
		answer, took, err = e.engine.run(strings.Replace(query, "%d", strconv.Itoa(e.runs), 1))
		total += took
	}
	if answer == "" && err == nil { // a write, whose answer is how many rows it has stored
		answer, _, err = e.engine.run(`DELETE FROM log; SELECT changes()`)
	}
	return answer, total, err
}
