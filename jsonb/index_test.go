package jsonb

import (
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/testing/jsongen"
)

func indexes(d *Document, text string) bool {
	text = d.setSource(text)
	return d.build(d.source, text)
}

// checkIndex holds the index to the byte-at-a-time checker, and the scanners to each other.
func checkIndex(t *testing.T, text string) {
	t.Helper()
	body := trimSpace(text)
	if body != "" && opensContainer(body[0]) {
		var d Document
		withEachKernel(func() {
			if got, want := indexes(&d, body), checkSyntax(body); got != (want == nil) {
				t.Fatalf("index accepts %q: %v; the checker says %v", body, got, want)
			}
		})
	}
	if got, want := validUTF8(text), utf8.ValidString(text); got != want {
		t.Fatalf("validUTF8(%q) = %v", text, got)
	}

	padded := []byte(text + strings.Repeat(" ", blockSize-len(text)%blockSize))
	native, portable := make([]block, len(padded)/blockSize), make([]block, len(padded)/blockSize)
	a, b := scanner{expectValue: 1}, scanner{expectValue: 1}
	scanBlocks(&a, &padded[0], native)
	scanPortable(&b, &padded[0], portable)
	if !reflect.DeepEqual(native, portable) || a.faults != b.faults || a.spaces != b.spaces || (a.nonASCII == 0) != (b.nonASCII == 0) {
		t.Fatalf("scanners differ on %q:\n%x %x\n%x %x", text, a, native, b, portable)
	}
}

func TestIndexAgreesWithCheckerOnEveryShortText(t *testing.T) {
	tokens := []string{"[", "]", "{", "}", ",", ":", `"a"`, `"`, `\`, "0", "1", ".", "-", "e", "true", " "}
	var d Document
	var extend func(text string, left int)
	extend = func(text string, left int) {
		if body := trimSpace(text); indexes(&d, body) != (checkSyntax(body) == nil) {
			t.Fatalf("index and checker disagree on %q", text)
		}
		if left > 0 {
			for _, token := range tokens {
				extend(text+token, left-1)
			}
		}
	}
	extend("[", 4)
	extend("{", 4)
	extend(`{"k":`, 4)
}

func TestIndexAgreesWithCheckerOnDamagedDocuments(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 30_000 {
		// The padding moves every token across a block's edge sooner or later.
		text := "[" + strings.Repeat(" ", random.IntN(blockSize)) + jsongen.Document(random) + "]"
		checkIndex(t, text)
		checkIndex(t, jsongen.Damage(random, text))
	}
}

func TestIndexCarriesStateAcrossChunks(t *testing.T) {
	for shift := range 2 * blockSize {
		lead := `["` + strings.Repeat("é", (blockSize*blocksPerChunk-blockSize)/2) + `",` + strings.Repeat(" ", shift)
		for _, tail := range []string{`{"k\\\"":-0.5e+3,"t":[true]}]`, `{"k" 1}]`, `01]`, `1.5.5]`, `"\u12"]`, `1]]`} {
			checkIndex(t, lead+tail)
		}
	}
}

func TestValidUTF8OnEveryPairAtEveryEdge(t *testing.T) {
	for first := 0x7F; first <= 0xFF; first++ {
		for second := 0x70; second <= 0xFF; second += 0x10 {
			for _, rest := range []string{"", "\x80", "\x80\x80", "\x80\x80\x80"} {
				for pad := 5; pad <= 130; pad++ {
					text := strings.Repeat("a", pad) + string([]byte{byte(first), byte(second)}) + rest
					for _, text := range []string{text, text + strings.Repeat("a", 40)} {
						if validUTF8(text) != utf8.ValidString(text) {
							t.Fatalf("validUTF8(%q) = %v", text, validUTF8(text))
						}
					}
				}
			}
		}
	}
}
