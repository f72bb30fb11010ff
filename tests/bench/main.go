// Command bench times our functions beside SQLite's own, in one run, and checks that
// their answers are equal. Run it as ./build.sh bench; docs/performance.md has the method.
package main

import (
	"database/sql"
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"time"
)

var (
	only         = flag.String("only", "", "measure only what matches this regular expression, as in 'everyday/orders/chain', 'real/filter/blob/driver', 'scaling' or 'plain'")
	megabytes    = flag.Int("mb", 20, "megabytes of JSON in each table of the native spellings")
	everydayRows = flag.Int("rows", 100_000, "documents in each table of the everyday queries")
	rounds       = flag.Int("rounds", 7, "how many times to run each query; the best counts")
	keep         = flag.String("keep", "", "keep the databases in this folder, for a profiler")
	withPeers    = flag.Bool("peers", false, "also race PostgreSQL, MariaDB and DuckDB; needs npm and mariadb-server")
	chart        = flag.String("chart", "", "draw the everyday queries in this SVG file")
	verbose      = flag.Bool("v", false, "print each time as it is measured")
)

var storages = []string{"text", "blob"}

// cell names one measurement.
type cell struct{ source, workload, storage, host string }

func (c cell) String() string { return c.source + "/" + c.workload + "/" + c.storage + "/" + c.host }

type timing struct{ ours, rival time.Duration }

func (t timing) speedUp() float64 { return float64(t.rival) / float64(t.ours) }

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
	if *keep != "" {
		folder = *keep
	}
	selected, err := regexp.Compile(*only)
	if err != nil {
		return err
	}

	if *withPeers {
		if err := installPeerClients(); err != nil {
			return err
		}
	}
	s := suite{folder: folder, selected: selected, results: map[cell]timing{}}
	for _, source := range everydaySources {
		if err := s.measureEveryday(source, everydayDocuments(source == "untidy")); err != nil {
			return err
		}
	}
	for _, source := range sources {
		sets, err := source.load()
		for i := 0; i < len(workloads) && err == nil; i++ {
			err = s.measure(source.name, workloads[i], sets[workloads[i].name])
		}
		if err != nil {
			return err
		}
	}
	if err := s.report(); err != nil {
		return err
	}
	if err := s.measurePlainSQL(); err != nil {
		return err
	}
	return s.measureIndexes()
}

type suite struct {
	folder   string
	selected *regexp.Regexp
	everyday []everydayResult
	results  map[cell]timing
	peerRows [][]string
}

func (s *suite) database(source string, w workload, storage string) string {
	return filepath.Join(s.folder, source+"-"+w.name+"-"+storage+".db")
}

func (s *suite) measure(source string, w workload, set dataset) error {
	for _, storage := range storages {
		database := s.database(source, w, storage)
		for _, h := range hosts {
			c := cell{source, w.name, storage, h.name}
			if !s.selected.MatchString(c.String()) {
				continue
			}
			if err := store(database, storage, set.rows(*megabytes<<20)); err != nil {
				return err
			}
			t, err := compare(h, database, w, set)
			if err != nil {
				return fmt.Errorf("%s: %w", c, err)
			}
			if s.results[c] = t; *verbose {
				fmt.Fprintf(os.Stderr, "%-34s %7.2f ms, built-in %7.2f ms: %.2fx\n",
					c, milliseconds(t.ours), milliseconds(t.rival), t.speedUp())
			}
		}
	}
	if !*withPeers || peers[0].queries[w.name] == nil || !s.selected.MatchString(source+"/"+w.name+"/peers") {
		return nil
	}
	rows, err := s.racePeers(source, w, set)
	s.peerRows = append(s.peerRows, rows...)
	return err
}

func milliseconds(d time.Duration) float64 { return d.Seconds() * 1000 }

// store makes the database, unless it is there.
func store(database, storage string, rows []string) error {
	if _, err := os.Stat(database); err == nil {
		return nil
	}
	db, err := sql.Open("sqlite3", database+"?_sync=off")
	if err != nil {
		return err
	}
	defer db.Close()
	db.SetMaxOpenConns(1)
	insert := map[string]string{"text": `INSERT INTO docs VALUES (?)`, "blob": `INSERT INTO docs VALUES (jsonb(?))`}[storage]
	_, err = db.Exec(`CREATE TABLE docs (doc jsonb); BEGIN`)
	for _, row := range rows {
		if err == nil {
			_, err = db.Exec(insert, row)
		}
	}
	_, commitErr := db.Exec(`COMMIT`)
	return errors.Join(err, commitErr)
}

// openCached returns an engine that keeps the whole database in memory.
func openCached(h host, database string, ours bool) (engine, error) {
	e, err := h.open(database, ours)
	if err == nil {
		_, _, err = e.run(`PRAGMA cache_size = -2000000`)
	}
	return e, err
}

// openOurs returns an engine that is ready for the workload.
func openOurs(h host, database string, w workload, set dataset) (engine, error) {
	ours, err := openCached(h, database, true)
	if err == nil && w.name == "JSON_TABLE" {
		_, _, err = ours.run(`CREATE VIRTUAL TABLE temp.lines USING json_table(` + set.fill(threeColumns) + `)`)
	}
	return ours, err
}

func compare(h host, database string, w workload, set dataset) (timing, error) {
	ours, err := openOurs(h, database, w, set)
	if err != nil {
		return timing{}, err
	}
	defer ours.Close()
	rival, err := openCached(h, database, false)
	if err != nil {
		return timing{}, err
	}
	defer rival.Close()
	entrants := []entrant{{ours, set.fill(w.ours)}}
	for _, query := range w.rivals {
		entrants = append(entrants, entrant{rival, set.fill(query)})
	}
	best, err := race(entrants)
	if err != nil {
		return timing{}, err
	}
	return timing{best[0], slices.Min(best[1:])}, nil
}

type entrant struct {
	engine
	query string
}

// race returns each entrant's best time. They take turns, so that a busy moment hurts all alike.
func race(entrants []entrant) ([]time.Duration, error) {
	best := slices.Repeat([]time.Duration{math.MaxInt64}, len(entrants))
	var agreed string
	for round := range *rounds {
		for i, e := range entrants {
			answer, took, err := e.run(e.query)
			if round == 0 && i == 0 {
				agreed = answer
			}
			if err == nil && (answer != agreed || answer == "") {
				err = fmt.Errorf("its answer is %q, not %q", answer, agreed)
			}
			if err != nil {
				return nil, fmt.Errorf("%s: %w", e.query, err)
			}
			best[i] = min(best[i], took)
		}
	}
	return best, nil
}
