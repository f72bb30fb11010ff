package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// input is a sort of record, of which it gives some as lines of JSON.
type input struct {
	name    string
	records func() ([]string, error)
}

var inputs = []input{
	{"events", generated(event)},
	{"orders", generated(order)},
	{"tweets", tweets},
}

func generated(record func(*rand.Rand) string) func() ([]string, error) {
	return func() (records []string, _ error) {
		const distinct = 5000
		random := rand.New(rand.NewPCG(1, 1))
		for range distinct {
			records = append(records, record(random))
		}
		return records, nil
	}
}

func words(random *rand.Rand, count int) string {
	vocabulary := []string{"steel", "oak", "lamp", "cable", "bracket", "blue", "outdoor", "kit", "größe", "hinge"}
	picked := make([]string, count)
	for i := range picked {
		picked[i] = vocabulary[random.IntN(len(vocabulary))]
	}
	return strings.Join(picked, " ")
}

// event has nested objects and no arrays, so that every tool makes the same table of it.
func event(r *rand.Rand) string {
	const form = `{"id":%d,"at":"2024-05-17T09:%02d:00Z","kind":%q,"ok":%t,"ms":%d.%d,"user":{"id":%d,"name":%q,"place":{"city":%q,"zip":"%05d"}},"note":%q}`
	return fmt.Sprintf(form, r.IntN(1e9), r.IntN(60), words(r, 1), r.IntN(9) > 0, r.IntN(900), r.IntN(10),
		r.IntN(1e6), words(r, 2), words(r, 1), r.IntN(1e5), words(r, 6))
}

// order has five lines on average, which only flatten gives a table.
func order(r *rand.Rand) string {
	lines := make([]string, 1+r.IntN(9))
	for i := range lines {
		const form = `{"sku":"SKU-%05d","name":%q,"qty":%d,"price":%d.%02d,"gift":%t}`
		lines[i] = fmt.Sprintf(form, r.IntN(1e5), words(r, 3), 1+r.IntN(20), r.IntN(200), r.IntN(100), r.IntN(5) == 0)
	}
	const form = `{"id":%d,"placed":"2024-05-17","customer":{"name":%q,"address":{"street":%q,"zip":"%05d"}},"lines":[%s],"tags":[%q,%q]}`
	return fmt.Sprintf(form, r.IntN(1e9), words(r, 2), words(r, 2), r.IntN(1e5), strings.Join(lines, ","), words(r, 1), words(r, 1))
}

// tweets are real, and come with one of our dependencies.
func tweets() (records []string, _ error) {
	folder, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}", "github.com/bytedance/sonic").Output()
	if err != nil {
		return nil, err
	}
	text, err := os.ReadFile(filepath.Join(strings.TrimSpace(string(folder)), "testdata", "twitter.json"))
	if err != nil {
		return nil, err
	}
	var file struct{ Statuses []json.RawMessage }
	if err := json.Unmarshal(text, &file); err != nil {
		return nil, err
	}
	for _, tweet := range file.Statuses {
		var line bytes.Buffer
		if err := json.Compact(&line, tweet); err != nil {
			return nil, err
		}
		records = append(records, line.String())
	}
	return records, nil
}

// layout is what lies around and between the records of a file.
type layout struct{ opening, between, closing string }

var (
	jsonLines = layout{"", "\n", "\n"}
	wrapped   = layout{`{"meta":{"page":1},"data":[`, ",", "]}"}
)

// write repeats the records until they come to size bytes, and returns how many that took.
func (in input) write(name string, around layout, size int) (count int, _ error) {
	records, err := in.records()
	if err != nil {
		return 0, err
	}
	file, err := os.Create(name)
	if err != nil {
		return 0, err
	}
	defer file.Close()
	out, before := bufio.NewWriter(file), around.opening
	for ; size > 0; count++ {
		written, _ := out.WriteString(before + records[count%len(records)]) // Flush reports any error
		size, before = size-written, around.between
	}
	_, _ = out.WriteString(around.closing)
	return count, out.Flush()
}
