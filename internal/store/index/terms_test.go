package index

import (
	"encoding/binary"
	"hash/fnv"
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/ginmarker"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/testing/jsongen"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

func packedOf(t *testing.T, class ginmarker.Class, text string) string {
	t.Helper()
	doc, err := new(jsonb.Document).ParseBlob(text)
	if err != nil {
		t.Fatal(err)
	}
	var x Extractor
	x.Add(0, class, doc)
	return string(x.Take(nil))
}

func TestTermsAreAsTheManualSays(t *testing.T) {
	const doc = `{"a": [1, "é", {"b": null}], "c": [true, false], "c": [true, false]}`
	shared := []string{
		".a\xffn\x3f\xf0\x00\x00\x00\x00\x00\x00", ".a\xffsé", ".a\xff.b\xffz", ".c\xfft", ".c\xfff", "a",
	}
	for class, own := range map[ginmarker.Class][]string{
		ginmarker.WithKeys: {".a\xffk", ".a\xff.b\xffk", ".c\xffk"}, ginmarker.ValuesOnly: {".a\xffo"},
	} {
		var terms []int32
		for _, spelled := range slices.Concat(shared, own) {
			hash := fnv.New32a()
			hash.Write([]byte("\x00" + spelled))
			terms = append(terms, int32(hash.Sum32()))
		}
		slices.Sort(terms)
		want, _ := binary.Append(nil, binary.BigEndian, terms)
		if got := packedOf(t, class, doc); got != string(want) {
			t.Errorf("%s: got %x, want %x", class, got, want)
		}
	}
}

func TestEqualValuesHaveEqualTerms(t *testing.T) {
	for _, spellings := range []string{
		`1 1.0 1e0 10e-1 0.1E+1`, `0 -0 -0.0 0e9`, `9007199254740993 9007199254740993.0 90071992547409930e-1`,
		`1e999 10e998`, `"é/" "\u00e9\/"`, `"😀" "\ud83d\ude00"`, `{"a":1,"b":2} {"\u0062":2,"a":1}`,
	} {
		texts := strings.Fields(spellings)
		for _, text := range texts[1:] {
			if packedOf(t, ginmarker.WithKeys, text) != packedOf(t, ginmarker.WithKeys, texts[0]) {
				t.Errorf("%s and %s differ", text, texts[0])
			}
		}
	}
}

func TestABlobHasTheTermsOfItsText(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		text := jsongen.Document(random)
		if packedOf(t, ginmarker.WithKeys, text) != packedOf(t, ginmarker.WithKeys, jsongen.Blob(random, text)) {
			t.Fatalf("they differ for %s", text)
		}
	}
}

func TestAMillionLeavesTakeAFewBytesEach(t *testing.T) {
	const leaves = 1_000_000
	for distinct, mostBytes := range map[int]uint64{leaves: 24 * leaves, 10: 64 << 10} {
		text := []byte("[0")
		for i := range leaves {
			text = strconv.AppendInt(append(text, ','), int64(i%distinct), 10)
		}
		terms, allocated := costOf(t, ginmarker.WithKeys, string(text)+"]")
		if allocated > mostBytes || terms < distinct-distinct/1000 {
			t.Errorf("%d distinct values gave %d terms, in %d bytes", distinct, terms, allocated)
		}
	}
}

func TestALargeObjectHasTheTermsOfASmallOne(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	space, filler := strings.Repeat(" ", maxListedSize), `"`+strings.Repeat("x", maxListedSize)+`"`
	for range 300 {
		members := `"\u0061" : ` + jsongen.Document(random) + ` , ` + jsongen.Pick(random, []string{`"a"`, `"b"`, `"\u0000"`}) +
			`:` + jsongen.Document(random)
		for _, small := range []string{"", members} {
			if packedOf(t, ginmarker.WithKeys, "{"+space+small+"}") != packedOf(t, ginmarker.WithKeys, "{"+small+"}") {
				t.Fatalf("they differ for {%s}", small)
			}
		}
		large := `{"filler": ` + filler + ", " + members + "}"
		if packedOf(t, ginmarker.WithKeys, large) != packedOf(t, ginmarker.WithKeys, jsongen.Blob(random, large)) {
			t.Fatalf("a blob differs for {%s}", members)
		}
	}
}

func TestAMillionMembersAreNotListed(t *testing.T) {
	const members = 1_000_000
	text := []byte(`{"": 0`)
	for i := range members {
		text = append(strconv.AppendInt(append(text, `,"`...), int64(i), 10), `":0`...)
	}
	terms, allocated := costOf(t, ginmarker.ValuesOnly, string(text)+"}")
	if allocated > 32*members || terms < members-members/1000 {
		t.Errorf("%d terms, in %d bytes", terms, allocated)
	}
}

func costOf(t *testing.T, class ginmarker.Class, text string) (terms int, allocated uint64) {
	t.Helper()
	doc, err := jsonb.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	var x Extractor
	x.Add(0, class, doc)
	terms = len(x.Take(nil)) / termSize
	runtime.ReadMemStats(&after)
	return terms, after.TotalAlloc - before.TotalAlloc
}
