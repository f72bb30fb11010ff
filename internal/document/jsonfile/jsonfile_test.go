package jsonfile

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

func readerOf(input io.Reader, options Options) *Reader {
	options.Open = func(string) (io.ReadCloser, error) { return io.NopCloser(input), nil }
	return NewReader([]string{"f"}, options)
}

func read(input io.Reader) (string, error) { return readAll(readerOf(input, Options{})) }

// readAll gives each document after its line, and then any error.
func readAll(reader *Reader) (string, error) {
	var all []string
	defer reader.Close()
	for doc := reader.Next(); doc.Exists(); doc = reader.Next() {
		all = append(all, fmt.Sprint(reader.Line(), ":", doc))
	}
	return strings.Join(all, " "), reader.Err()
}

func zipped(text string) string {
	var out bytes.Buffer
	writer := gzip.NewWriter(&out)
	_, _ = io.WriteString(writer, text)
	writer.Close()
	return out.String()
}

func wide(order binary.AppendByteOrder, text string) string {
	var out []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		out = order.AppendUint16(out, unit)
	}
	return string(out)
}

func TestEveryLayoutInEveryEncoding(t *testing.T) {
	layouts := map[string]string{
		"[\n{\"a\": \"é😀\"},\n\n 2 ,[3]\n]\n":  `2:{"a":"é😀"} 4:2 4:[3]`,
		"{\n \"a\": [1]\n}":                    `1:{"a":[1]}`,
		"{\"a\":1}\n\n{\"a\":\"}\\\"\"}\n":     `1:{"a":1} 3:{"a":"}\""}`,
		"[1]\n[2]\n":                           `1:[1] 2:[2]`,
		`{}{} "s"12 null`:                      `1:{} 1:{} 1:"s" 1:12 1:null`,
		"\x1e{\"a\":1}\n\x1e2\n\x1e3\x1e[4]\n": `1:{"a":1} 2:2 3:3 3:[4]`,
		"window.YTD.like.part0 = [\n1, {}];\n": `2:1 2:{}`,
		"[ ]":                                  "",
	}
	encodings := map[string]func(string) string{
		"plain":             func(text string) string { return text },
		"byte-order mark":   func(text string) string { return "\ufeff" + text },
		"CRLF":              func(text string) string { return strings.ReplaceAll(text, "\n", "\r\n") },
		"UTF-16LE":          func(text string) string { return wide(binary.LittleEndian, "\ufeff"+text) },
		"UTF-16BE, no mark": func(text string) string { return wide(binary.BigEndian, text) },
		"gzip":              zipped,
		"gzip in two parts": func(text string) string { return zipped(text[:2]) + zipped(text[2:]) },
	}
	for text, want := range layouts {
		for name, encode := range encodings {
			for _, input := range []io.Reader{strings.NewReader(encode(text)), iotest.OneByteReader(strings.NewReader(encode(text)))} {
				if got, err := read(input); got != want || err != nil {
					t.Errorf("%q as %s: got %s, %v; want %s", text, name, got, err, want)
				}
			}
		}
	}
}

func TestABadFileGetsItsPlaceAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"":                            "line 1, column 1: the file is empty",
		"[1,\n 2":                     "cut off",
		"{\"a\":1}\n{\"a\":":          "line 2, column 6: the file is cut off",
		"[1,\n]":                      "line 2, column 1: a trailing comma",
		"{\"é\": 1,}":                 "line 1, column 9: a trailing comma",
		"[1 // one\n]":                "column 4: a comment",
		"[1 2]":                       "expected ','",
		"{\"a\": NaN}":                "NaN",
		"```json\n{}\n```":            "code fence",
		"{}\n{\"a\": \"caf\xe9\"}":    "Windows-1252",
		zipped(`{"a":1} 12345`)[:25]:  "cut off",
		"\xff\xfe\"\x00\x00\xd8a\x00": "not valid UTF-16",
	} {
		if _, err := read(strings.NewReader(text)); err == nil || !strings.HasPrefix(err.Error(), `"f"`) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestABadLineCanBeSkipped(t *testing.T) {
	var got []string
	const text = "{\"a\":1}\n{\"a\":\n{\"a\":3}\nnoise\nmore noise\n[5]\n200 OK\n{},\n\x1e{\"cut\n\x1e[6]"
	reader := readerOf(strings.NewReader(text), Options{OnBadLine: func(error) { got = append(got, "skip") }})
	for doc := reader.Next(); doc.Exists(); doc = reader.Next() {
		got = append(got, doc.String())
	}
	if want := `{"a":1} skip {"a":3} skip skip [5] skip {} skip skip [6]`; strings.Join(got, " ") != want || reader.Err() != nil {
		t.Errorf("got %s, %v; want %s", got, reader.Err(), want)
	}
}

func TestMemoryFollowsTheDocumentAndNotTheFile(t *testing.T) {
	const count = 400_000
	element := `{"padding": "` + strings.Repeat("x", 100) + `"}`
	array := "[" + strings.Repeat(element+",", count-1) + element + "]"
	for text, path := range map[string]Path{
		array: nil, strings.Repeat(element+"\n", count): nil, `{"other": ` + array + `, "data": ` + array + `}`: {{Key: "data"}},
	} {
		reader, found := readerOf(strings.NewReader(text), Options{Path: path}), 0
		for ; reader.Next().Exists(); found++ {
		}
		if size := cap(reader.window.buffer); found != count || size > 2*lookahead {
			t.Errorf("read %d documents with a buffer of %d bytes, %v", found, size, reader.Err())
		}
	}
}

func TestALostBracketDoesNotSwallowTheFile(t *testing.T) {
	reader := readerOf(strings.NewReader(`{"a": 1`+strings.Repeat("\n{}", 10*readSize)), Options{})
	if reader.Next(); cap(reader.window.buffer) > 8*readSize || !strings.Contains(fmt.Sprint(reader.Err()), "line 2, column 1") {
		t.Errorf("a buffer of %d bytes, and %v", cap(reader.window.buffer), reader.Err())
	}
}

func FuzzReader(f *testing.F) {
	for _, seed := range []string{"[1, {\"a\": \"\\\"]\"}]", "{}\n[2] 3", wide(binary.LittleEndian, "\ufeff[\"😀\"]"), zipped("[1]")} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, err := read(strings.NewReader(text))
		if err != nil && sqlstate.Of(err) == "" {
			t.Fatalf("the error has no code: %v", err)
		}
		if slowly, slowErr := read(iotest.OneByteReader(strings.NewReader(text))); (err == nil) != (slowErr == nil) || err == nil && slowly != got {
			t.Fatalf("read whole it gives %s, %v; a byte at a time, %s, %v", got, err, slowly, slowErr)
		}
		var elements []json.RawMessage
		if json.Unmarshal([]byte(text), &elements) == nil && len(elements) > 0 && err == nil {
			reader, count := readerOf(strings.NewReader(text), Options{}), 0
			for ; reader.Next().Exists(); count++ {
			}
			if count != len(elements) {
				t.Fatalf("read %d of %d elements", count, len(elements))
			}
		}
	})
}
