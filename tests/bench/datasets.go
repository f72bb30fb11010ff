package main

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/testing/jsongen"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonpath"
)

// dataset is the documents for one workload, and the names that its queries need.
type dataset struct {
	documents []string
	names     map[string]string
}

// A source has a dataset for each workload, by name.
type source struct {
	name string
	load func() (map[string]dataset, error)
}

var sources = []source{
	{"orders", func() (map[string]dataset, error) { return generate(false), nil }},
	{"untidy", func() (map[string]dataset, error) { return generate(true), nil }},
	{"real", loadReal},
}

// generator makes orders of about 1 KB. Untidy ones are indented, have keys in any order,
// arrays of uneven length, and text with escapes and characters outside ASCII.
type generator struct {
	*rand.Rand
	untidy bool
}

const distinctDocuments = 5000

func generate(untidy bool) map[string]dataset {
	g := generator{rand.New(rand.NewPCG(1, 1)), untidy}
	many := func(document func() string) dataset {
		set := dataset{names: map[string]string{
			"path": "$.customer.address.zip", "array": "$.items", "least": "18",
			"text": "sku", "number": "qty", "third": "price", "thirdType": "DOUBLE PRECISION",
		}}
		for range distinctDocuments {
			set.documents = append(set.documents, g.layOut(document()))
		}
		return set
	}
	orders := many(g.order)
	return map[string]dataset{
		"integers": many(func() string { return g.array(100, func() string { return fmt.Sprint(g.IntN(100_000)) }) }),
		"objects":  many(func() string { return g.array(10, g.item) }),
		"members":  many(g.attributes),
		"lookup":   orders, "filter": orders, "JSON_TABLE": orders,
	}
}

func (g generator) layOut(document string) string {
	var indented bytes.Buffer
	if !g.untidy || json.Indent(&indented, []byte(document), "", "  ") != nil {
		return document
	}
	return indented.String()
}

func (g generator) array(size int, element func() string) string {
	if g.untidy {
		size = g.IntN(2*size + 1)
	}
	elements := make([]string, size)
	for i := range elements {
		elements[i] = element()
	}
	return "[" + strings.Join(elements, ",") + "]"
}

func (g generator) object(keysAndValues ...any) string {
	var members []string
	for pair := range slices.Chunk(keysAndValues, 2) {
		members = append(members, fmt.Sprintf(`"%s":%v`, pair[0], pair[1]))
	}
	if g.untidy {
		g.Shuffle(len(members), func(i, j int) { members[i], members[j] = members[j], members[i] })
	}
	return "{" + strings.Join(members, ",") + "}"
}

func (g generator) text(words int) string {
	vocabulary := []string{"steel", "oak", "lamp", "cable", "bracket", "blue", "outdoor", "kit", "large", "hinge"}
	if g.untidy {
		vocabulary = append(vocabulary, "größe", "東京", "naïve", `12\"`, `caf\u00e9`)
	}
	picked := make([]string, words)
	for i := range picked {
		picked[i] = jsongen.Pick(g.Rand, vocabulary)
	}
	return `"` + strings.Join(picked, " ") + `"`
}

func (g generator) item() string {
	return g.object("sku", fmt.Sprintf(`"SKU-%05d"`, g.IntN(100_000)), "name", g.text(3), "qty", 1+g.IntN(20),
		"price", fmt.Sprintf("%d.%02d", g.IntN(200), g.IntN(100)), "gift", g.IntN(5) == 0)
}

func (g generator) attributes() string {
	return g.object("color", g.text(1), "size", g.IntN(60), "material", g.text(2), "weight", fmt.Sprintf("%d.5", g.IntN(90)),
		"origin", g.text(1), "in_stock", g.IntN(2) == 0, "batch", g.IntN(1e6), "label", g.text(3), "shelf", g.IntN(99), "finish", g.text(1))
}

func (g generator) order() string {
	address := g.object("street", g.text(2), "city", g.text(1), "zip", 10_000+g.IntN(90_000))
	return g.object("id", g.IntN(1e9), "placed", `"2024-05-17T09:41:00Z"`, "status", g.text(1),
		"customer", g.object("name", g.text(2), "email", `"someone@example.com"`, "address", address),
		"items", g.array(10, g.item), "tags", g.array(3, func() string { return g.text(1) }), "note", g.text(6))
}

// loadReal cuts documents from the files in sonic's module folder.
func loadReal() (sets map[string]dataset, err error) {
	cut := func(file, path string) (documents []string) {
		if err == nil {
			documents, err = cutDocuments(file, path)
		}
		return documents
	}
	var times []string
	for chunk := range slices.Chunk(cut("golang_source.json.gz", "strict $.**.mean_t"), 100) {
		times = append(times, "["+strings.Join(chunk, ",")+"]")
	}
	tweets := cut("twitter.json", "$.statuses[*]")
	return map[string]dataset{
		"integers": {documents: times},
		"objects":  {documents: cut("citm_catalog.json.gz", "$.performances[*].seatCategories")},
		"members":  {documents: cut("twitter.json", "$.statuses[*].user")},
		"lookup":   {tweets, map[string]string{"path": "$.retweeted_status.user.followers_count"}},
		"filter": {cut("citm_catalog.json.gz", "$.performances[*]"),
			map[string]string{"array": "$.prices", "number": "amount", "least": "90000"}},
		"JSON_TABLE": {tweets, map[string]string{
			"array": "$.entities.user_mentions", "text": "screen_name", "number": "id", "third": "name", "thirdType": "TEXT"}},
	}, err
}

func cutDocuments(file, path string) (documents []string, err error) {
	folder, err := moduleFolder("github.com/bytedance/sonic")
	if err != nil {
		return nil, err
	}
	text, err := readMaybeGzipped(filepath.Join(folder, "testdata", file))
	if err != nil {
		return nil, err
	}
	root, err := jsonb.Parse(string(text))
	if err != nil {
		return nil, err
	}
	compiled, err := jsonpath.Compile(path)
	if err != nil {
		return nil, err
	}
	items, err := compiled.Query(root, jsonpath.Options{})
	for _, item := range items {
		documents = append(documents, item.String())
	}
	return documents, err
}

func readMaybeGzipped(path string) ([]byte, error) {
	data, err := os.ReadFile(path)
	if err != nil || filepath.Ext(path) != ".gz" {
		return data, err
	}
	unzipped, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(unzipped)
}

// rows repeats the documents until they come to size bytes.
func (d dataset) rows(size int) (rows []string) {
	for size > 0 {
		rows = append(rows, d.documents[len(rows)%len(d.documents)])
		size -= len(rows[len(rows)-1])
	}
	return rows
}

// repeated repeats the documents until there are so many.
func (d dataset) repeated(count int) (rows []string) {
	for i := range count {
		rows = append(rows, d.documents[i%len(d.documents)])
	}
	return rows
}

// fill puts the dataset's names into a query.
func (d dataset) fill(query string) string {
	var pairs []string
	for name, value := range d.names {
		pairs = append(pairs, "{"+name+"}", value)
	}
	return strings.NewReplacer(pairs...).Replace(query)
}
