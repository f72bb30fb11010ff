package main

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/testing/jsongen"
)

// everydayQuery is a question as people write it for PostgreSQL, and in each way that SQLite and DuckDB have.
type everydayQuery struct {
	name    string
	written string
	rivals  []string
	duckDB  []string
}

var extraction = regexp.MustCompile(`\{(\w+) (\.[\w.]+)\}`)

// withExtractors spells a query with each of SQLite's ways to read a member, where {doc path} stands for one.
func withExtractors(queries ...string) (spellings []string) {
	for _, query := range queries {
		for _, form := range []string{`($1 ->> '$$$2')`, `json_extract($1, '$$$2')`, `jsonb_extract($1, '$$$2')`} {
			spellings = append(spellings, extraction.ReplaceAllString(query, form))
		}
	}
	return spellings
}

func inDuckDB(query string) string { return extraction.ReplaceAllString(query, `($1 ->> '$$$2')`) }

const (
	sumOfLines = `SELECT sum({value .qty} * {value .cents}) FROM docs, EACH(doc, '$.lines') WHERE {value .state} <> 'void'`
	linesType  = `'[{"sku": "VARCHAR", "qty": "INT", "cents": "INT", "state": "VARCHAR"}]'`
	// The engines space their JSON differently, so what they build is counted, not measured.
	rebuiltLines = `SELECT count((SELECT json_group_array(json_object('item', {value .sku}, 'count', value -> '$.qty'))
		FROM EACH(doc, '$.lines') HAVING count(*) > 0)) FROM docs`
)

var sumOfLinesInDuckDB = []string{
	`SELECT sum(qty * cents) FROM (SELECT unnest(from_json(doc -> '$.lines', ` + linesType + `), recursive := true) FROM docs)
		WHERE state <> 'void'`,
	inDuckDB(`SELECT sum({e .qty}::INT * {e .cents}::INT)
		FROM (SELECT unnest(json_extract(doc, '$.lines[*]')) AS e FROM docs) WHERE {e .state} <> 'void'`),
}

var everydayQueries = []everydayQuery{
	{
		name:    "chain",
		written: `SELECT sum(length(doc->'customer'->'address'->>'city')) FROM docs`,
		rivals:  withExtractors(`SELECT sum(length({doc .customer.address.city})) FROM docs`),
		duckDB:  []string{inDuckDB(`SELECT sum(length({doc .customer.address.city})) FROM docs`)},
	},
	{
		name: "four fields",
		written: `SELECT sum(length(doc->>'note')) FROM docs
			WHERE doc->>'status' <> 'lost' AND (doc->>'total')::int > 1000 AND doc->'customer'->>'tier' = 'gold'`,
		rivals: withExtractors(`SELECT sum(length({doc .note})) FROM docs
			WHERE {doc .status} <> 'lost' AND {doc .total} > 1000 AND {doc .customer.tier} = 'gold'`),
		duckDB: []string{inDuckDB(`SELECT sum(length({doc .note})) FROM docs
			WHERE {doc .status} <> 'lost' AND {doc .total}::INT > 1000 AND {doc .customer.tier} = 'gold'`)},
	},
	{
		name:    "cast",
		written: `SELECT max((doc->>'total')::bigint) FROM docs`,
		rivals:  withExtractors(`SELECT max({doc .total}) FROM docs`),
		duckDB:  []string{inDuckDB(`SELECT max({doc .total}::BIGINT) FROM docs`)},
	},
	{
		name: "elements",
		written: `SELECT sum((e->>'qty')::int * (e->>'cents')::int)
			FROM docs, jsonb_array_elements(doc->'lines') e WHERE e->>'state' <> 'void'`,
		rivals: withExtractors(withEach(sumOfLines)...),
		duckDB: sumOfLinesInDuckDB,
	},
	{
		name: "recordset",
		written: `SELECT sum(qty * cents)
			FROM docs, jsonb_to_recordset(doc->'lines') AS e(qty int, cents int, state text) WHERE state <> 'void'`,
		rivals: withExtractors(withEach(sumOfLines)...),
		duckDB: sumOfLinesInDuckDB,
	},
	{
		name:    "containment",
		written: `SELECT count(*) FROM docs WHERE doc @> '{"customer": {"tier": "gold", "channel": "web"}}'`,
		rivals:  withExtractors(`SELECT count(*) FROM docs WHERE {doc .customer.tier} = 'gold' AND {doc .customer.channel} = 'web'`),
		duckDB:  []string{inDuckDB(`SELECT count(*) FROM docs WHERE {doc .customer.tier} = 'gold' AND {doc .customer.channel} = 'web'`)},
	},
	{
		name:    "existence",
		written: `SELECT count(*) FROM docs WHERE doc->'tags' ? 'gift'`,
		rivals:  withEach(`SELECT count(*) FROM docs WHERE EXISTS (SELECT 1 FROM EACH(doc, '$.tags') WHERE value = 'gift')`),
		duckDB:  []string{`SELECT count(*) FROM docs WHERE list_contains(json_extract_string(doc, '$.tags[*]'), 'gift')`},
	},
	{
		name: "builders",
		written: `SELECT count((SELECT jsonb_agg(jsonb_build_object('item', e->>'sku', 'count', e->'qty'))
			FROM jsonb_array_elements(doc->'lines') e)) FROM docs`,
		rivals: withExtractors(withEach(rebuiltLines)...),
		duckDB: []string{`SELECT count(nullif(to_json(list_transform(from_json(doc -> '$.lines', ` + linesType + `),
			e -> {'item': e.sku, 'count': e.qty})), '[]')) FROM docs`},
	},
}

// everydayDocuments are orders of about 500 bytes, before any indentation.
func everydayDocuments(untidy bool) (set dataset) {
	g := generator{rand.New(rand.NewPCG(2, 2)), untidy}
	oneOf := func(words string) string { return `"` + jsongen.Pick(g.Rand, strings.Fields(words)) + `"` }
	line := func() string {
		return g.object("sku", fmt.Sprintf(`"S%05d"`, g.IntN(100_000)), "qty", 1+g.IntN(9), "cents", g.IntN(9000),
			"state", oneOf("open sent sent void"))
	}
	for range distinctDocuments {
		address := g.object("street", g.text(2), "city", g.text(1), "zip", 10_000+g.IntN(90_000))
		customer := g.object("name", g.text(2), "tier", oneOf("gold silver basic"), "channel", oneOf("web shop"), "address", address)
		order := g.object("id", g.IntN(1e9), "status", oneOf("new paid sent lost"), "total", g.IntN(10_000), "customer", customer,
			"tags", g.array(3, func() string { return oneOf("gift rush bulk fragile repeat trade") }),
			"lines", g.array(4, line), "note", g.text(5))
		set.documents = append(set.documents, g.layOut(order))
	}
	return set
}
