package jsonfile

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

const twoLines = "{\"n\":1}\n{\"n\":2}\n"

// bzipped is twoLines. Go has no writer for the format.
const bzipped = "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\x5f\x3f\x93\xd7\x00\x00\x06\x59\x80\x00\x10\x10\x00\x30\x10\x00\x01\x00" +
	"\x0a\x20\x00\x31\x0c\x08\x12\x80\x7a\x89\xc2\x26\x86\x8b\xe2\xee\x48\xa7\x0a\x12\x0b\xe7\xf2\x7a\xe0"

func inZstd(text string) string {
	encoder, _ := zstd.NewWriter(nil)
	return string(encoder.EncodeAll([]byte(text), nil))
}

func inXZ(text string) string {
	var out bytes.Buffer
	writer, _ := xz.NewWriter(&out)
	_, _ = io.WriteString(writer, text)
	writer.Close()
	return out.String()
}

func inZip(namesAndTexts ...string) string {
	var out bytes.Buffer
	writer := zip.NewWriter(&out)
	for pair := range slices.Chunk(namesAndTexts, 2) {
		member, _ := writer.Create(pair[0])
		_, _ = io.WriteString(member, pair[1])
	}
	writer.Close()
	return out.String()
}

func inTar(namesAndTexts ...string) string {
	var out bytes.Buffer
	writer := tar.NewWriter(&out)
	for pair := range slices.Chunk(namesAndTexts, 2) {
		_ = writer.WriteHeader(&tar.Header{Name: pair[0], Size: int64(len(pair[1]))})
		_, _ = io.WriteString(writer, pair[1])
	}
	writer.Close()
	return out.String()
}

func packings() map[string]string {
	return map[string]string{
		"gzip": zipped(twoLines), "zstd": inZstd(twoLines), "bzip2": bzipped, "xz": inXZ(twoLines),
		"zip": inZip("a", twoLines), "tar.gz": zipped(inTar("a", twoLines)), "zip in tar.xz": inXZ(inTar("a", inZip("b", zipped(twoLines)))),
	}
}

func TestEveryPackingFromAFileAndFromAPipe(t *testing.T) {
	const want = `1:{"n":1} 2:{"n":2}`
	for name, packed := range packings() {
		file := filepath.Join(t.TempDir(), "f")
		if err := os.WriteFile(file, []byte(packed), 0o600); err != nil {
			t.Fatal(err)
		}
		for _, reader := range []*Reader{NewReader([]string{file}, Options{}), readerOf(strings.NewReader(packed), Options{})} {
			if got, err := readAll(reader); got != want || err != nil {
				t.Errorf("%s: got %s, %v", name, got, err)
			}
		}
	}
}

func TestAPackedFileThatIsCutOffAnywhereIsAnError(t *testing.T) {
	for name, packed := range packings() {
		for size := range len(packed) {
			if got, err := read(strings.NewReader(packed[:size])); err == nil {
				t.Errorf("%s, cut to %d of %d bytes: got %q", name, size, len(packed), got)
			}
		}
	}
}

func TestATarFileThatIsCutOffBetweenMembersIsAnError(t *testing.T) {
	packed := inTar("a.json", "1", "b.json", "2")
	for _, size := range []int{600, 1024, 2048} {
		if got, err := read(strings.NewReader(packed[:size])); !strings.Contains(fmt.Sprint(err), "cut off") {
			t.Errorf("cut to %d bytes: got %q, %v", size, got, err)
		}
	}
}

func TestFilesThatWereJoinedOrPaddedAreReadWhole(t *testing.T) {
	one, two, padding := inTar("a.json", "1"), inTar("b.json", "2"), strings.Repeat("\x00", 1024)
	for _, packed := range []string{one + padding + two, zipped(one) + zipped(two), zipped(one) + padding + zipped(two) + padding} {
		if got, err := read(strings.NewReader(packed)); got != "1:1 1:2" || err != nil {
			t.Errorf("got %q, %v", got, err)
		}
	}
}

func TestAnArchiveGivesItsJSONAndNamesTheRest(t *testing.T) {
	members := []string{
		"dir/", "", "README.md", "[![badge](x)](y)", "dir/a.json", "[1]", "__MACOSX/dir/._a.json", "\x00\x05\x16\x07",
		"tweets.js", `window.YTD.t.part0 = [{"n":2}]`, "app.js", "window.onload = f", "c.ini", "[main]",
	}
	for _, packed := range []string{inZip(members...), inTar(members...)} {
		var got []string
		reader := readerOf(strings.NewReader(packed), Options{OnOtherMember: func(name string) { got = append(got, "not "+name) }})
		for doc := reader.Next(); doc.Exists(); doc = reader.Next() {
			got = append(got, reader.File()+" "+doc.String())
		}
		want := []string{"not f/README.md", "f/dir/a.json 1", `f/tweets.js {"n":2}`, "not f/app.js", "not f/c.ini"}
		if !slices.Equal(got, want) || reader.Err() != nil {
			t.Errorf("got %q, %v", got, reader.Err())
		}
	}
	for packed, want := range map[string]string{inZip("a.txt", "hello"): "no JSON", inZip("a.json", "hello"): `"f/a.json", line 1`} {
		if _, err := read(strings.NewReader(packed)); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestExpansionAndNestingHaveLimits(t *testing.T) {
	bomb := strings.Repeat(inZstd(strings.Repeat(" ", 10e6)), freeExpansion/10e6+1)
	nested := twoLines
	for range maxLayers + 1 {
		nested = zipped(nested)
	}
	for _, packed := range []string{bomb, nested} {
		if _, err := read(strings.NewReader(packed)); sqlstate.Of(err) != sqlstate.LimitExceeded {
			t.Errorf("got %v", err)
		}
	}
}

func TestAGlobIsTriedOnlyIfNoFileHasTheName(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"b.json", "a.json", "[a].json", "._a.json", "d/[e]/c.json", ".git/f.json"} {
		if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o700), os.WriteFile(name, nil, 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	if got, err := Expand("[a].json", "?.json"); !slices.Equal(got, []string{"[a].json", "a.json", "b.json"}) {
		t.Errorf("got %q, %v", got, err)
	}
	if got, err := Expand("**/*.json", "d/**/c*"); !slices.Equal(got, []string{"[a].json", "a.json", "b.json", "d/[e]/c.json", "d/[e]/c.json"}) {
		t.Errorf("got %q, %v", got, err)
	}
	if _, err := Expand("*.txt"); sqlstate.Of(err) != sqlstate.UndefinedFile {
		t.Errorf("got %v", err)
	}
}
