package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"
)

// arrays is SQL that makes a table of so many arrays, of so many small objects each.
func arrays(table string, rows, elements int) string {
	return fmt.Sprintf(`CREATE TABLE %s AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT %d) `+
		`SELECT '[' || replace(printf('%%.%dc', 'x'), 'x', '{"sku":"A1","qty":7},') || '0]' AS doc FROM n`, table, rows, elements)
}

const bytesPerElement = len(`{"sku":"A1","qty":7},`)

func unnestOf(table string) string {
	return `SELECT count(value) FROM ` + table + `, jsonb_array_elements(doc)`
}

// measureScaling returns the rows of a table of how time and memory grow.
func measureScaling(folder string) (rows [][]string, err error) {
	const baseRows, baseElements, largeBytes = 200, 1000, 100 << 20
	database := filepath.Join(folder, "scaling.db")
	ours, err := openInGo(database+"?_sync=off&_cache_size=-500000", true)
	if err != nil {
		return nil, err
	}
	defer ours.Close()
	sizes := map[string][2]int{
		"base": {baseRows, baseElements}, "longer": {baseRows, 10 * baseElements}, "more": {10 * baseRows, baseElements},
		"tenth": {1, largeBytes / 10 / bytesPerElement}, "large": {1, largeBytes / bytesPerElement},
	}
	times, peaks := map[string]float64{}, map[string]float64{}
	for table, size := range sizes {
		if _, err := ours.(goEngine).Exec("DROP TABLE IF EXISTS " + table + ";" + arrays(table, size[0], size[1])); err != nil {
			return nil, err
		}
		best, timeErr := race([]entrant{{ours, unnestOf(table)}})
		peak, memoryErr := peakMemory(database, unnestOf(table))
		if err := errors.Join(timeErr, memoryErr); err != nil {
			return nil, err
		}
		times[table], peaks[table] = best[0].Seconds(), peak
	}
	threads, threadsErr := slowDownInPairs(hosts[0], database)
	processes, processesErr := slowDownInPairs(hosts[1], database)
	if err := errors.Join(threadsErr, processesErr); err != nil {
		return nil, err
	}
	growth := func(name, from, to string) []string {
		return []string{name, fmt.Sprintf("%.1fx the time, %.1fx the peak memory", times[to]/times[from], peaks[to]/peaks[from])}
	}
	return [][]string{
		{"a lateral unnest of small objects", fmt.Sprintf("%.1f million rows a second", 10*baseRows*baseElements/times["more"]/1e6)},
		growth("ten times the rows", "base", "more"),
		growth("ten times the document, from 21 KB", "base", "longer"),
		growth("ten times the document, from 10 MB", "tenth", "large"),
		{"one array of 100 MB", fmt.Sprintf("the process peaks at %.2fx its size", peaks["large"]/largeBytes)},
		{"two connections on two threads", fmt.Sprintf("%.2fx the time of one; two processes, which share nothing, take %.2fx", threads, processes)},
	}, nil
}

// peakMemory returns the most bytes that the extension's host held in running a query. It works only on Linux.
func peakMemory(database, query string) (bytes float64, err error) {
	host, err := openInC(database, true)
	if err != nil {
		return 0, err
	}
	defer host.Close()
	_, _, runErr := host.run(query)
	status, readErr := os.ReadFile(fmt.Sprintf("/proc/%d/status", host.(processEngine).process.Process.Pid))
	_, kilobytes, _ := strings.Cut(string(status), "VmHWM:")
	_, err = fmt.Sscan(kilobytes, &bytes)
	return bytes * 1024, cmp.Or(runErr, readErr, err)
}

// slowDownInPairs returns how many times as long a query takes when two of a host run it at once.
func slowDownInPairs(h host, database string) (float64, error) {
	var pair inParallel
	for range 2 {
		e, err := openOurs(h, database, workload{}, dataset{})
		if err != nil {
			return 0, err
		}
		defer e.Close()
		pair = append(pair, e)
	}
	best, err := race([]entrant{{pair[0], unnestOf("more")}, {pair, unnestOf("more")}})
	if err != nil {
		return 0, err
	}
	return best[1].Seconds() / best[0].Seconds(), nil
}

// inParallel is engines that all run each query at once.
type inParallel []engine

func (engines inParallel) run(query string) (string, time.Duration, error) {
	var running sync.WaitGroup
	answers, errs, start := make([]string, len(engines)), make([]error, len(engines)), time.Now()
	for i, e := range engines {
		running.Go(func() { answers[i], _, errs[i] = e.run(query) })
	}
	running.Wait()
	return answers[0], time.Since(start), errors.Join(errs...)
}

func (inParallel) Close() error { return nil }
