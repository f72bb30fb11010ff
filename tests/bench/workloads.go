package main

import "strings"

// workload is one question, spelled with our functions and in each way that SQLite has.
// A dataset's {names} are filled in.
type workload struct {
	name   string
	ours   string
	rivals []string
}

// withEach spells a query with both of SQLite's own table functions.
func withEach(query string) []string {
	return []string{strings.ReplaceAll(query, "EACH", "json_each"), strings.ReplaceAll(query, "EACH", "jsonb_each")}
}

var workloads = []workload{
	{
		name:   "integers",
		ours:   `SELECT sum(value) FROM docs, jsonb_array_elements(doc)`,
		rivals: withEach(`SELECT sum(value) FROM docs, EACH(doc)`),
	},
	{
		// SQLite's jsonb_each gives objects as blobs, so it needs json() to give the same answer.
		name: "objects",
		ours: `SELECT sum(octet_length(value)) FROM docs, jsonb_array_elements(doc)`,
		rivals: []string{
			`SELECT sum(octet_length(value)) FROM docs, json_each(doc)`,
			`SELECT sum(octet_length(json(value))) FROM docs, jsonb_each(doc)`,
		},
	},
	{
		name:   "members",
		ours:   `SELECT sum(octet_length(key)), count(value) FROM docs, jsonb_each_text(doc)`,
		rivals: withEach(`SELECT sum(octet_length(key)), count(value) FROM docs, EACH(doc)`),
	},
	{
		name: "lookup",
		ours: `SELECT sum(jsonb_path_query_first(doc, '{path}')) FROM docs`,
		rivals: []string{
			`SELECT sum(doc ->> '{path}') FROM docs`,
			`SELECT sum(json_extract(doc, '{path}')) FROM docs`,
			`SELECT sum(jsonb_extract(doc, '{path}')) FROM docs`,
		},
	},
	{
		name: "filter",
		ours: `SELECT sum(octet_length(value)) FROM docs, jsonb_path_query(doc, '{array}[*] ? (@.{number} > {least})')`,
		rivals: []string{
			`SELECT sum(octet_length(value)) FROM docs, json_each(doc, '{array}') WHERE value ->> '$.{number}' > {least}`,
			`SELECT sum(octet_length(json(value))) FROM docs, jsonb_each(doc, '{array}') WHERE value ->> '$.{number}' > {least}`,
			`SELECT sum(octet_length(json(value))) FROM docs, jsonb_each(doc, '{array}') WHERE jsonb_extract(value, '$.{number}') > {least}`,
		},
	},
	{
		name: "JSON_TABLE",
		ours: `SELECT sum(octet_length(a)), sum(b), count(c) FROM docs, lines(doc)`,
		rivals: append(
			withEach(`SELECT sum(octet_length(value ->> '$.{text}')), sum(value ->> '$.{number}'), count(value ->> '$.{third}') FROM docs, EACH(doc, '{array}')`),
			`SELECT sum(octet_length(jsonb_extract(value, '$.{text}'))), sum(jsonb_extract(value, '$.{number}')), count(jsonb_extract(value, '$.{third}')) FROM docs, jsonb_each(doc, '{array}')`),
	},
}

// threeColumns is the JSON_TABLE of the last workload.
const threeColumns = `'{array}[*]' COLUMNS (a TEXT PATH '$.{text}', b BIGINT PATH '$.{number}', c {thirdType} PATH '$.{third}')`
