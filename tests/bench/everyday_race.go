package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

var (
	everydayDialects = []string{"postgres", "postgres18"}
	everydaySources  = []string{"orders", "untidy"}
)

// everydayResult is one query on one kind of documents, in one storage.
type everydayResult struct {
	cell
	ours []time.Duration // by dialect
	// The peers have no time unless they were asked for.
	sqlite, postgres, duckDB time.Duration
}

// speedUp is that of the slower dialect.
func (r everydayResult) speedUp(over time.Duration) float64 {
	return timing{slices.Max(r.ours), over}.speedUp()
}

// runners are engines that are closed together.
type runners struct {
	engines []engine
	err     error
}

func (r *runners) add(e engine, err error) engine {
	if err == nil {
		r.engines = append(r.engines, e)
	} else if r.err == nil {
		r.err = err
	}
	return e
}

func (r *runners) close() {
	for _, e := range r.engines {
		e.Close()
	}
}

// measureEveryday runs through the driver, since the extension compiles no query by itself.
func (s *suite) measureEveryday(source string, set dataset) error {
	queries := slices.DeleteFunc(slices.Clone(everydayQueries), func(q everydayQuery) bool {
		return !s.selected.MatchString("everyday/" + source + "/" + q.name)
	})
	if len(queries) == 0 {
		return nil
	}
	documents := set.repeated(*everydayRows)
	var all runners
	defer all.close()
	var postgres, duckDB engine
	if *withPeers {
		file := filepath.Join(s.folder, "documents.jsonl")
		all.err = writeLines(file, documents)
		postgres, duckDB = all.add(peers[0].start(file)), all.add(peers[2].start(file))
	}
	for _, storage := range storages {
		database := filepath.Join(s.folder, "everyday-"+source+"-"+storage+".db")
		if err := store(database, storage, documents); err != nil {
			return err
		}
		var ours []engine
		for _, dialect := range everydayDialects {
			ours = append(ours, all.add(openCached(hosts[0], database+"?_dialect="+dialect, true)))
		}
		sqlite := all.add(openCached(hosts[0], database, false))
		for i := 0; i < len(queries) && all.err == nil; i++ {
			var result everydayResult
			result, all.err = raceEveryday(queries[i], ours, sqlite, postgres, duckDB)
			result.cell = cell{source: source, workload: queries[i].name, storage: storage}
			s.everyday = append(s.everyday, result)
		}
	}
	return all.err
}

func raceEveryday(q everydayQuery, ours []engine, sqlite, postgres, duckDB engine) (result everydayResult, err error) {
	var entrants []entrant
	enter := func(e engine, queries ...string) (from, to int) {
		from = len(entrants)
		for i := 0; i < len(queries) && e != nil; i++ {
			entrants = append(entrants, entrant{e, strings.Join(strings.Fields(queries[i]), " ")})
		}
		return from, len(entrants)
	}
	for _, e := range ours {
		enter(e, q.written)
	}
	sqliteFrom, sqliteTo := enter(sqlite, q.rivals...)
	postgresAt, _ := enter(postgres, q.written)
	duckDBFrom, _ := enter(duckDB, q.duckDB...)
	best, err := race(entrants)
	if err != nil {
		return result, fmt.Errorf("%s: %w", q.name, err)
	}
	result.ours, result.sqlite = best[:len(ours)], slices.Min(best[sqliteFrom:sqliteTo])
	if postgres != nil {
		result.postgres, result.duckDB = best[postgresAt], slices.Min(best[duckDBFrom:])
	}
	return result, nil
}

func printEveryday(results []everydayResult) {
	header := slices.Concat([]string{"query", "documents", "storage"}, everydayDialects, []string{"SQLite"})
	if *withPeers {
		header = append(header, "PostgreSQL", "DuckDB")
	}
	var rows [][]string
	for _, r := range results {
		row := []string{r.workload, r.source, r.storage}
		for _, took := range r.ours {
			row = append(row, fmt.Sprintf("%.0f ms", milliseconds(took)))
		}
		for _, rival := range []time.Duration{r.sqlite, r.postgres, r.duckDB} {
			if rival > 0 {
				row = append(row, ratio(r.speedUp(rival)))
			}
		}
		rows = append(rows, row)
	}
	printTable(header, rows)
}
