package jsonb

import (
	"fmt"
	"strings"
	"testing"
)

func listOf(n int, open, format, closer string) string {
	items := make([]string, n)
	for i := range items {
		items[i] = fmt.Sprintf(format, i*37)
	}
	return open + strings.Join(items, ",") + closer
}

func BenchmarkParseText(b *testing.B) {
	text := listOf(16, "[", `{"sku":"SKU-%[1]d","qty":%[1]d,"price":1%[1]d.25,"gift":true,"tags":["a","b"]}`, "]")
	var doc Document
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		if _, err := doc.ParseText(text); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkParseAndRead100Elements(b *testing.B) {
	text := listOf(100, "[", "%d", "]")
	var doc Document
	for b.Loop() {
		root, _ := doc.ParseText(text)
		it := root.Elements()
		for v := it.Next(); v.Exists(); v = it.Next() {
			v.Int64()
		}
	}
}

func BenchmarkParseAndRead100Members(b *testing.B) {
	text := listOf(100, "{", `"key%[1]d":%[1]d`, "}")
	var doc Document
	var members []Member
	for b.Loop() {
		root, _ := doc.ParseText(text)
		members = root.AppendMembers(members[:0])
	}
}
