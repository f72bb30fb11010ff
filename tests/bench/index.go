package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/testing/jsongen"
)

// This file measures CREATE INDEX ... USING gin, through the driver. docs/indexing.md has the method.

const (
	findsInARound      = 100
	batches, batchSize = 20, 1000
	buildRounds        = 3
)

// indexFinds have about four matches each, however many rows there are. %[1]d is a SKU's number.
var indexFinds = []struct{ name, condition string }{
	{"find a rare term", `doc @> '{"lines": [{"sku": "S%d"}]}'`},
	{"find a rare and a common term", `doc @> '{"currency": "EUR", "lines": [{"sku": "S%d"}]}'`},
	{"find by a path", `doc @? '$.lines[*] ? (@.sku == "S%d")'`},
}

const mostRows = `SELECT count(*) FROM orders %s WHERE doc @> '{"currency": "EUR"}'`

// indexedOrders are all different, and of about 500 bytes.
func indexedOrders(count, skus int) []string {
	g := generator{rand.New(rand.NewPCG(3, 3)), false}
	oneOf := func(words string) string { return `"` + jsongen.Pick(g.Rand, strings.Fields(words)) + `"` }
	line := func() string {
		return g.object("sku", fmt.Sprintf(`"S%d"`, g.IntN(skus)), "qty", 1+g.IntN(9), "cents", g.IntN(9000),
			"state", oneOf("open sent sent void"))
	}
	orders := make([]string, count)
	for i := range orders {
		address := g.object("street", g.text(2), "city", g.text(1), "zip", 10_000+g.IntN(90_000))
		customer := g.object("name", g.text(2), "tier", oneOf("gold silver basic"), "address", address)
		orders[i] = g.object("id", g.IntN(1e9), "status", oneOf("new paid sent lost"), "total", g.IntN(10_000),
			"currency", oneOf(strings.Repeat("EUR ", 9)+"USD"), "customer", customer,
			"tags", g.array(3, func() string { return oneOf("gift rush bulk fragile repeat trade") }),
			"lines", g.array(4, line), "note", g.text(5))
	}
	return orders
}

// indexRunner is an engine with a table docs to copy from. It keeps its first error.
type indexRunner struct {
	engine
	// sizeOfIndex is a query of the bytes that the index takes, and of whatever else does not change with it.
	sizeOfIndex string
	// settle does the work that writes have put off.
	settle string
	err    error
}

func (r *indexRunner) ask(format string, args ...any) (answer string, took time.Duration) {
	if r.err != nil {
		return "", 0
	}
	query := fmt.Sprintf(format, args...)
	answer, took, err := r.run(query)
	if err != nil {
		r.err = fmt.Errorf("%s: %w", query, err)
	}
	return answer, took
}

func (r *indexRunner) size() float64 {
	answer, _ := r.ask("%s", r.sizeOfIndex)
	bytes, _ := strconv.ParseFloat(answer, 64)
	return bytes
}

// load leaves the documents that are not among the first so many for later inserts.
func (r *indexRunner) load(rows int) {
	r.ask(`CREATE TABLE supply AS SELECT row_number() OVER () AS id, doc::text AS body FROM docs`)
	r.ask(`CREATE INDEX ON supply (id)`)
	r.ask(`CREATE TABLE orders (id integer PRIMARY KEY, doc jsonb)`)
	r.insert(1, rows)
}

func (r *indexRunner) insert(from, to int) time.Duration {
	_, took := r.ask(`INSERT INTO orders SELECT id, body::jsonb FROM supply WHERE id BETWEEN %d AND %d`, from, to)
	return took
}

func (r *indexRunner) build(class string) (took time.Duration, bytes float64) {
	r.ask(`DROP INDEX IF EXISTS by_all`)
	before := r.size()
	_, took = r.ask(`CREATE INDEX by_all ON orders USING gin (doc %s)`, class)
	r.ask(`ANALYZE orders`)
	return took, r.size() - before
}

// find returns the median time of finds that have not been asked before, and all their answers.
func (r *indexRunner) find(condition string, round int) (_ time.Duration, answers string) {
	var times []time.Duration
	for i := range findsInARound {
		answer, took := r.ask(`SELECT count(*), coalesce(sum(id), 0) FROM orders WHERE `+condition, round*findsInARound+i)
		answers, times = answers+answer+",", append(times, took)
	}
	slices.Sort(times)
	return times[len(times)/2], answers
}

func (r *indexRunner) insertBatches(after int) (took time.Duration) {
	for batch := range batches {
		took += r.insert(after+batch*batchSize+1, after+(batch+1)*batchSize)
	}
	_, settling := r.ask("%s", r.settle)
	return took + settling
}

func (s *suite) ourIndexRunner(name string, documents []string) (*indexRunner, error) {
	database := filepath.Join(s.folder, name+".db")
	_ = os.Remove(database) // there is none unless the folder is kept
	if err := store(database, "text", documents); err != nil {
		return nil, err
	}
	e, err := openCached(hosts[0], database+"?_dialect=postgres18&_journal=wal&_sync=off", true)
	const usedBytes = `SELECT (page_count - freelist_count) * page_size
		FROM pragma_page_count(), pragma_freelist_count(), pragma_page_size()`
	return &indexRunner{engine: e, sizeOfIndex: usedBytes, settle: `PRAGMA wal_checkpoint`}, err
}

// postgresIndexRunner works in a schema of its own, since a temporary table would be spared the log.
func (s *suite) postgresIndexRunner(documents []string) (*indexRunner, error) {
	file := filepath.Join(s.folder, "documents.jsonl")
	if err := writeLines(file, documents); err != nil {
		return nil, err
	}
	e, err := peers[0].start(file)
	if err != nil {
		return nil, err
	}
	r := &indexRunner{engine: e,
		sizeOfIndex: `SELECT pg_indexes_size('orders')`, settle: `SELECT gin_clean_pending_list('by_all')`}
	r.ask(dropIndexSchema)
	r.ask(`CREATE SCHEMA index_bench`)
	r.ask(`SET search_path = index_bench`)
	r.ask(`SET max_parallel_maintenance_workers = 0`)
	return r, nil
}

const dropIndexSchema = `DROP SCHEMA IF EXISTS index_bench CASCADE`

// indexRace is one class. The first runner is ours, and the second, if there is one, is PostgreSQL.
type indexRace struct {
	class   string
	runners []*indexRunner
	rows    [][]string
}

func (s *suite) measureIndexes() error {
	for _, class := range []string{"jsonb_path_ops", "jsonb_ops"} {
		if !s.selected.MatchString("index/" + class) {
			continue
		}
		race := &indexRace{class: class}
		if err := s.raceIndex(race); err != nil {
			return fmt.Errorf("index/%s: %w", class, err)
		}
		printTable([]string{class, "ours", "against", "theirs", "ours / theirs"}, race.rows)
	}
	return nil
}

func (s *suite) raceIndex(race *indexRace) (err error) {
	rows := *everydayRows
	documents := indexedOrders(rows+batches*batchSize, rows)
	ours, err := s.ourIndexRunner("index", documents)
	if err != nil {
		return err
	}
	defer ours.Close()
	race.runners = []*indexRunner{ours}
	if *withPeers {
		postgres, err := s.postgresIndexRunner(documents)
		if err != nil {
			return err
		}
		defer postgres.Close()
		defer postgres.ask(dropIndexSchema)
		race.runners = append(race.runners, postgres)
	}
	large, err := s.ourIndexRunner("index-large", indexedOrders(10*rows, 10*rows))
	if err != nil {
		return err
	}
	defer large.Close()
	large.load(10 * rows)
	large.build(race.class)

	race.builds(rows)
	race.finds(large)
	race.findMost()
	race.addTimes("insert a batch of 1,000", race.each(1, func(r *indexRunner, _ int) time.Duration {
		return r.insertBatches(rows) / batches
	}))
	for _, r := range append(race.runners, large) {
		if r.err != nil {
			return r.err
		}
	}
	return nil
}

// each returns each runner's best time. They take turns.
func (race *indexRace) each(rounds int, measure func(r *indexRunner, round int) time.Duration) []time.Duration {
	return bestOf(race.runners, rounds, measure)
}

func bestOf(runners []*indexRunner, rounds int, measure func(*indexRunner, int) time.Duration) []time.Duration {
	best := make([]time.Duration, len(runners))
	for round := range rounds {
		for i, r := range runners {
			if took := measure(r, round); round == 0 || took < best[i] {
				best[i] = took
			}
		}
	}
	return best
}

func (race *indexRace) builds(rows int) {
	for _, r := range race.runners {
		r.load(rows)
	}
	sizes := map[*indexRunner]float64{}
	race.addTimes("build", race.each(buildRounds, func(r *indexRunner, _ int) (took time.Duration) {
		took, sizes[r] = r.build(race.class)
		return took
	}))
	var megabytes []float64
	for _, r := range race.runners {
		megabytes = append(megabytes, sizes[r]/1e6)
	}
	race.add("size", "PostgreSQL", "%.1f MB", megabytes...)
}

func (race *indexRace) finds(large *indexRunner) {
	for _, find := range indexFinds {
		var ourAnswers string
		best := bestOf(append(slices.Clone(race.runners), large), *rounds, func(r *indexRunner, round int) time.Duration {
			took, answers := r.find(find.condition, round)
			if r == race.runners[0] {
				ourAnswers = answers
			} else if r != large && r.err == nil && answers != ourAnswers {
				r.err = fmt.Errorf("%s: the answers differ", find.name)
			}
			return took
		})
		race.addTimes(find.name, best[:len(race.runners)])
		race.add("the same, in ten times the rows", "ours above", "%.3f ms",
			milliseconds(best[len(best)-1]), milliseconds(best[0]))
	}
}

func (race *indexRace) findMost() {
	ours := race.runners[0]
	best, err := raceOf(ours, fmt.Sprintf(mostRows, ""), fmt.Sprintf(mostRows, "NOT INDEXED"))
	if err == nil {
		race.add("find nine rows in ten", "our scan", "%.1f ms", milliseconds(best[0]), milliseconds(best[1]))
	} else if ours.err == nil {
		ours.err = err
	}
}

func raceOf(e engine, first, second string) ([]time.Duration, error) {
	return race([]entrant{{e, first}, {e, second}})
}

func (race *indexRace) addTimes(name string, times []time.Duration) {
	format := "%.0f ms"
	if times[0] < 10*time.Millisecond {
		format = "%.3f ms"
	}
	var figures []float64
	for _, took := range times {
		figures = append(figures, milliseconds(took))
	}
	race.add(name, "PostgreSQL", format, figures...)
}

// add takes our figure, and then the rival's if there is one.
func (race *indexRace) add(name, rival, format string, figures ...float64) {
	row := []string{name, fmt.Sprintf(format, figures[0]), "", "", ""}
	if len(figures) > 1 {
		row[2], row[3], row[4] = rival, fmt.Sprintf(format, figures[1]), fmt.Sprintf("%.2f", figures[0]/figures[1])
	}
	race.rows = append(race.rows, row)
}
