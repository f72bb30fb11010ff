package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/big"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonfile"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/testing/jsongen"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// recordMaker draws from few keys, so that a path meets values of many kinds, and names collide.
type recordMaker struct{ *rand.Rand }

func (m recordMaker) value(depth int) string {
	items := make([]string, m.IntN(4))
	switch kind := m.IntN(10); {
	case depth > 0 && kind < 3:
		return m.object(depth - 1)
	case depth > 0 && kind < 5:
		for i := range items {
			items[i] = m.value(depth - 1)
		}
		return "[" + strings.Join(items, ",") + "]"
	}
	return jsongen.Pick(m.Rand, []string{
		"null", "true", "false", "0", "-7", "2.5", "0.1", "1e300", "9007199254740993", "123456789012345678901234567890.5",
		`""`, `"00501"`, `"1e3"`, `"it's"`, `"a\u0000b"`, `"é\n😀"`, `"[1]"`, `"null"`,
	})
}

func (m recordMaker) object(depth int) string {
	keys := []string{"a", "A", "b", "a_b", "a.b", "_id", "_n", "value", "items", "", `*/\"`, "select"}
	if m.IntN(6) == 0 {
		keys = []string{"1", "2", "30", "x/y"}
	}
	var members []string
	for _, i := range m.Perm(len(keys))[:m.IntN(5)] {
		members = append(members, fmt.Sprintf(`"%s":%s`, keys[i], m.value(depth)))
	}
	return "{" + strings.Join(members, ",") + "}"
}

// leaves counts each scalar of some records, by its place. It leaves out what docs/flatten.md says that the tables
// do not tell apart: null from missing and from empty, a value from an array of it alone, and 1 from "1".
type leaves map[string]int

func (l leaves) add(place string, value any) {
	switch value := value.(type) {
	case nil:
	case map[string]any:
		for key, member := range value {
			l.add(place+jsonfile.Step{Key: key}.String(), member)
		}
	case []any:
		for i, element := range value {
			l.add(place+position(i+1), element)
		}
	default:
		text := fmt.Sprint(value)
		if number, isNumber := new(big.Rat).SetString(text); isNumber && json.Valid([]byte(text)) && text != "1e3" {
			text = number.RatString()
		}
		l[place+" = "+text]++
	}
}

func position(n int) string { return strings.TrimPrefix(fmt.Sprintf("[%d]", n), "[1]") }

func decodeAll(t *testing.T, text string) (values []any) {
	decoder := json.NewDecoder(bytes.NewReader([]byte(text)))
	decoder.UseNumber()
	for decoder.More() {
		var value any
		if err := decoder.Decode(&value); err != nil {
			t.Fatal(err)
		}
		values = append(values, value)
	}
	return values
}

func (d database) rows(query string) (rows []map[string]any) {
	got := command(query, d.path, "-jsonl")
	if got.status != 0 {
		d.Fatal(got.err)
	}
	for _, row := range decodeAll(d.T, got.out) {
		rows = append(rows, row.(map[string]any))
	}
	return rows
}

var commentedColumn = regexp.MustCompile(`"?([\pL\pN_]+)"? /\* \$(.*?) \*/ (\w+)(?: NOT NULL REFERENCES (\S+))?`)

// rebuild knows only what the manual says of the tables and the comments in their schema.
func (d database) rebuild() leaves {
	rebuilt, places := leaves{}, map[string]string{}
	for _, table := range d.rows(`SELECT name, sql FROM sqlite_schema WHERE type = 'table' ORDER BY rowid`) {
		name, columns := table["name"].(string), commentedColumn.FindAllStringSubmatch(table["sql"].(string), -1)
		for _, row := range d.rows(`SELECT * FROM ` + sqltoken.QuoteName(name)) {
			place := fmt.Sprint(row["_id"])
			for _, column := range columns {
				value, path := row[column[1]], strings.ReplaceAll(column[2], `*\/`, "*/")
				switch parent := places[fmt.Sprint(column[4], " ", row["_parent"])]; {
				case column[1] == "_id":
				case column[1] == "_parent" && strings.HasSuffix(path, ".*"):
					place = parent + strings.TrimSuffix(path, ".*") + jsonfile.Step{Key: row["_key"].(string)}.String()
				case column[1] == "_parent":
					n, _ := row["_n"].(json.Number).Int64()
					place = parent + strings.TrimSuffix(path, "[*]") + position(int(n))
				case column[3] == "BOOLEAN" && value != nil:
					rebuilt.add(place+path, value == json.Number("1"))
				default:
					rebuilt.add(place+path, value)
				}
			}
			places[fmt.Sprint(name, " ", row["_id"])] = place
		}
	}
	return rebuilt
}

func TestTheRecordsCanBeRebuiltFromTheTables(t *testing.T) {
	for seed := range uint64(60) {
		maker, db := recordMaker{rand.New(rand.NewPCG(seed, 0))}, newDatabase(t)
		var all []string
		for range 1 + maker.IntN(3) { // each further run appends
			records := make([]string, 1+maker.IntN(1<<maker.IntN(7)))
			for i := range records {
				if records[i] = maker.object(3); maker.IntN(20) == 0 {
					records[i] = maker.value(3)
				}
			}
			db.flatten(`{"data":[`+strings.Join(records, ",")+`]}`, "-path", "data[*]")
			all = slices.Concat(all, records)
		}
		want, got := leaves{}, db.rebuild()
		for i, record := range decodeAll(t, strings.Join(all, "\n")) {
			want.add(fmt.Sprint(i+1), record)
		}
		for leaf, count := range want {
			if got[leaf] != count {
				t.Fatalf("seed %d: the records have %q %d times, and the tables %d", seed, leaf, count, got[leaf])
			}
		}
		if len(got) != len(want) || len(db.rows(`SELECT _id FROM t`)) != len(all) {
			t.Fatalf("seed %d: the tables have %d values for %d, or too many rows", seed, len(got), len(want))
		}
	}
}
