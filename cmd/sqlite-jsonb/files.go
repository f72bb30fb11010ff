package main

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/schollz/progressbar/v3"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonfile"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/records"
)

// fileSet is the files of one command, which it may read more than once.
type fileSet struct {
	shell  *shell
	names  []string
	size   int64                     // -1 if it is unknown
	copies map[string]*jsonfile.Copy // of pipes; nil if there is only one reading
	bar    *progressbar.ProgressBar

	// These are of the latest reading.
	badLines, emptyFiles, unmatched, otherMembers tally
	outside                                       map[string]int64 // bytes, by path
}

// tally counts what was passed over.
type tally struct {
	count int64
	first string
}

func (t *tally) add(what string) {
	t.count++
	t.first = cmp.Or(t.first, what)
}

// findFiles meets a missing file before a database is made.
func (s *shell) findFiles(patterns []string) (_ *fileSet, err error) {
	f := &fileSet{shell: s}
	if f.names, err = jsonfile.Expand(patterns...); err != nil {
		return nil, err
	}
	for _, name := range f.names {
		size, isRegular := sizeOf(name)
		if !isRegular {
			f.size = -1
			break
		}
		f.size += size
	}
	return f, nil
}

func sizeOf(name string) (size int64, isRegular bool) {
	info, err := os.Stat(name)
	if name == jsonfile.StandardInput || err != nil || !info.Mode().IsRegular() {
		return 0, false
	}
	return info.Size(), true
}

// allowRereading has each pipe copied to a temporary file.
func (f *fileSet) allowRereading() { f.copies = map[string]*jsonfile.Copy{} }

func (f *fileSet) open(name string) (io.ReadCloser, error) {
	_, isRegular := sizeOf(name)
	if f.copies == nil || isRegular {
		return f.openOnce(name)
	}
	if f.copies[name] == nil {
		pipe, err := f.openOnce(name)
		if err != nil {
			return nil, err
		}
		defer pipe.Close()
		whole, err := jsonfile.NewCopy(pipe)
		if err != nil {
			return nil, err
		}
		f.copies[name] = whole
	}
	return io.NopCloser(io.NewSectionReader(f.copies[name], 0, f.copies[name].Size())), nil
}

func (f *fileSet) openOnce(name string) (io.ReadCloser, error) {
	if name == jsonfile.StandardInput {
		return io.NopCloser(f.shell.in), nil
	}
	return jsonfile.OpenFile(name)
}

func (f *fileSet) close() {
	f.clearBar()
	for _, whole := range f.copies {
		whole.Close()
	}
}

// read starts a reading, which the label names on a terminal.
func (f *fileSet) read(label string, options jsonfile.Options) *jsonfile.Reader {
	f.badLines, f.emptyFiles, f.unmatched, f.otherMembers, f.outside = tally{}, tally{}, tally{}, tally{}, map[string]int64{}
	f.startBar(label)
	options.Open, options.Progress, options.OnOutside = f.open, f.advance, f.noteOutside
	options.OnOtherMember = func(name string) { f.otherMembers.add(jsonfile.Describe(name)) }
	options.OnUnmatched = func(name string) error {
		if !f.shell.skipBad {
			return fmt.Errorf("%s has nothing at %s; -path says where the records are, and -skip-bad passes over such a file",
				jsonfile.Describe(name), options.Path)
		}
		f.unmatched.add(jsonfile.Describe(name))
		return nil
	}
	if f.shell.skipBad {
		options.OnBadLine = func(err error) { f.badLines.add(err.Error()) }
		options.OnEmptyFile = func(err error) { f.emptyFiles.add(err.Error()) }
	}
	return jsonfile.NewReader(f.names, options)
}

func (f *fileSet) sample() (*records.Sample, error) {
	return records.Look(f.read("Finding the records", jsonfile.Options{Abridge: true}))
}

// givenPath returns the flag's path, to the members if it names a map.
func (f *fileSet) givenPath() (jsonfile.Path, error) {
	switch path := f.shell.path; {
	case path == nil:
		return nil, nil
	case !path.EndsInName():
		return *path, nil
	}
	f.allowRereading()
	sample, err := f.sample()
	if err != nil {
		return nil, err
	}
	return sample.Completed(*f.shell.path), nil
}

// hintAtWrapper returns a line if each of so many documents seems to hold records, and no path was given.
func (f *fileSet) hintAtWrapper(documents int64) []string {
	if f.shell.path != nil || f.size < 0 && f.copies == nil || documents == 0 {
		return nil
	}
	sample, err := f.sample()
	if err != nil || len(sample.Path()) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("The records seem to be at %s. To take those, and not whole documents, give that as -path.", sample.Path())}
}

func (f *fileSet) startBar(label string) {
	if f.clearBar(); isTerminal(f.shell.err) {
		f.bar = progressbar.NewOptions64(cmp.Or(f.size, -1), progressbar.OptionSetWriter(f.shell.err), progressbar.OptionShowBytes(true),
			progressbar.OptionSetDescription(label), progressbar.OptionSetWidth(20),
			progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionSetRenderBlankState(true))
	}
}

func (f *fileSet) advance(bytes int64) error {
	if f.shell.isInterrupted.Load() {
		return errInterrupted
	}
	if f.bar != nil {
		_ = f.bar.Add64(bytes) // a file that grew is no reason to stop
	}
	return nil
}

func (f *fileSet) clearBar() {
	if f.bar != nil {
		_ = f.bar.Clear()
		f.bar = nil
	}
}

func (f *fileSet) noteOutside(path jsonfile.Path, bytes int64) {
	const mostPaths = 1000
	place := path.String()
	if _, isKnown := f.outside[place]; !isKnown && len(f.outside) >= mostPaths {
		place = "elsewhere"
	}
	f.outside[place] += bytes
}

// omissions has a line for each sort of thing that the latest reading left out.
func (f *fileSet) omissions() (lines []string) {
	f.clearBar()
	if len(f.outside) > 0 {
		lines = append(lines, "Outside the records, and left out: "+f.largestOutside()+".")
	}
	tell := func(t tally, one, several string) {
		if t.count > 0 {
			lines = append(lines, fmt.Sprintf("Skipped %s. The first: %s", counted(t.count, one, several), t.first))
		}
	}
	tell(f.badLines, "bad line", "bad lines")
	tell(f.emptyFiles, "empty file", "empty files")
	tell(f.unmatched, "file with nothing at the path", "files with nothing at the path")
	tell(f.otherMembers, "member that is not JSON", "members that are not JSON")
	return lines
}

// hasMuchOutside reports whether something outside the records is more than a wrapper's own details.
func (f *fileSet) hasMuchOutside() bool {
	const much = 1000
	return slices.ContainsFunc(slices.Collect(maps.Values(f.outside)), func(bytes int64) bool { return bytes >= much })
}

func (f *fileSet) largestOutside() string {
	const mostShown = 20
	paths := slices.SortedFunc(maps.Keys(f.outside), func(a, b string) int {
		return cmp.Or(cmp.Compare(f.outside[b], f.outside[a]), cmp.Compare(a, b))
	})
	var shown []string
	for _, path := range paths[:min(len(paths), mostShown)] {
		shown = append(shown, fmt.Sprintf("%s (%s)", path, sizeInWords(f.outside[path])))
	}
	if len(paths) > mostShown {
		shown = append(shown, fmt.Sprintf("and %d more", len(paths)-mostShown))
	}
	return strings.Join(shown, ", ")
}

func sizeInWords(bytes int64) string {
	switch {
	case bytes >= 1e6:
		return fmt.Sprintf("%.1f MB", float64(bytes)/1e6)
	case bytes >= 1e3:
		return fmt.Sprintf("%.1f kB", float64(bytes)/1e3)
	}
	return counted(bytes, "byte", "bytes")
}

func counted(count int64, one, several string) string {
	if count == 1 {
		return "1 " + one
	}
	return fmt.Sprint(count, " ", several)
}

// prefixed puts something before each line, and before any that a name in it has begun.
func prefixed(prefix string, lines ...string) string {
	var text strings.Builder
	for _, line := range lines {
		text.WriteString(prefix + strings.ReplaceAll(line, "\n", "\n"+prefix) + "\n")
	}
	return text.String()
}
