package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// peer is another database, with its spellings of the workloads that it is compared on.
type peer struct {
	name    string
	server  []string // a script that runs a command beside it
	queries map[string][]string
}

// The engines write JSON with different spacing, so here the filter's items are counted, not measured.
const countFiltered = `SELECT count(value) FROM docs, jsonb_path_query(doc, '{array}[*] ? (@.{number} > {least})') AS value`

const (
	sumColumns    = `SELECT sum(octet_length(a)), sum(b), count(c) FROM `
	sumInDuckDB   = `SELECT sum(strlen(a)), sum(b), count(c) FROM `
	duckDBRecords = `[{"{text}": "VARCHAR", "{number}": "BIGINT", "{third}": "{thirdType}"}]`
)

var peers = []peer{
	{"PostgreSQL", []string{"tests/peers/postgres.sh"}, map[string][]string{
		"filter":     {countFiltered},
		"JSON_TABLE": {sumColumns + `docs, JSON_TABLE(doc, ` + threeColumns + `) AS t`},
	}},
	{"MariaDB", []string{"tests/peers/mariadb.sh"}, map[string][]string{
		"filter":     {`SELECT count(v) FROM docs, JSON_TABLE(doc, '{array}[*]' COLUMNS (v JSON PATH '$', n BIGINT PATH '$.{number}')) AS t WHERE n > {least}`},
		"JSON_TABLE": {sumColumns + `docs, JSON_TABLE(doc, ` + threeColumns + `) AS t`},
	}},
	{"DuckDB", nil, map[string][]string{
		"filter": {
			`SELECT count(v) FROM (SELECT unnest(json_extract(doc, '{array}[*]')) AS v FROM docs) WHERE (v ->> '$.{number}')::BIGINT > {least}`,
			`SELECT count(v) FROM (SELECT unnest(json_extract(doc, '{array}[*]')) AS v, unnest(json_extract_string(doc, '{array}[*].{number}')) AS n FROM docs) WHERE n::BIGINT > {least}`,
		},
		"JSON_TABLE": {
			sumInDuckDB + `(SELECT unnest(from_json(doc -> '{array}', '` + duckDBRecords + `'), recursive := true) FROM docs) AS t(a, b, c)`,
			sumInDuckDB + `(SELECT unnest(from_json(doc, '{opening}` + duckDBRecords + `{closing}'){fields}, recursive := true) FROM docs) AS t(a, b, c)`,
		},
	}},
}

const peerPackages = "bin/.peers"

func installPeerClients() error {
	install := exec.Command("npm", "install", "--silent", "--no-audit", "--no-fund", "--prefix", peerPackages, "pg@8.23.1", "mariadb@3.5.5", "@duckdb/node-api@1.5.6-r.1")
	install.Stderr = os.Stderr
	return install.Run()
}

// racePeers returns a row of the table for each storage: our time, and how many times as long each peer takes.
func (s *suite) racePeers(source string, w workload, set dataset) (rows [][]string, err error) {
	documents := filepath.Join(s.folder, "documents.jsonl")
	if err := writeLines(documents, set.rows(*megabytes<<20)); err != nil {
		return nil, err
	}
	var entrants []entrant
	for _, storage := range storages {
		database := s.database(source, w, storage)
		if err := store(database, storage, set.rows(*megabytes<<20)); err != nil {
			return nil, err
		}
		ours, err := openOurs(hosts[0], database, w, set)
		if err != nil {
			return nil, err
		}
		defer ours.Close()
		entrants = append(entrants, entrant{ours, set.fill(map[bool]string{true: countFiltered, false: w.ours}[w.name == "filter"])})
	}
	keys := strings.Split(set.names["array"], ".")[1:]
	nesting := strings.NewReplacer("{opening}", `{"`+strings.Join(keys, `": {"`)+`": `,
		"{closing}", strings.Repeat("}", len(keys)), "{fields}", "."+strings.Join(keys, "."))
	for _, p := range peers {
		client, err := p.start(documents)
		if err != nil {
			return nil, err
		}
		defer client.Close()
		for _, query := range p.queries[w.name] {
			entrants = append(entrants, entrant{client, set.fill(nesting.Replace(query))})
		}
	}
	best, err := race(entrants)
	for i := 0; i < len(storages) && err == nil; i++ {
		row, theirs := []string{w.name, source, storages[i], fmt.Sprintf("%.1f ms", milliseconds(best[i]))}, best[len(storages):]
		for _, p := range peers {
			spellings := len(p.queries[w.name])
			row, theirs = append(row, ratio(timing{best[i], slices.Min(theirs[:spellings])}.speedUp())), theirs[spellings:]
		}
		rows = append(rows, row)
	}
	return rows, err
}

// start returns the peer with a file of JSON Lines loaded.
func (p peer) start(documents string) (engine, error) {
	command := append(slices.Clone(p.server), "node", "tests/peers/client.mjs", p.name, peerPackages, documents)
	return startProcess(exec.Command(command[0], command[1:]...))
}

func writeLines(file string, rows []string) error {
	var lines strings.Builder
	for _, row := range rows {
		lines.WriteString(strings.ReplaceAll(row, "\n", " ") + "\n")
	}
	return os.WriteFile(file, []byte(lines.String()), 0o600)
}
