// Package jsonfile reads the records in files, one at a time, whatever their packing, layout and encoding.
//
//	reader := jsonfile.NewReader([]string{"export.json.gz"}, jsonfile.Options{})
//	defer reader.Close()
//	for record := reader.Next(); record.Exists(); record = reader.Next() { ... }
//	err := reader.Err()
//
// Without a path, the records are the documents: the elements of a file that is one array, and each of the
// values of any other, whether they are on lines of their own or not. Memory follows the largest record.
package jsonfile

import (
	"io"

	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Options say what to read, and who is to hear of what is not. Any may be left out.
type Options struct {
	// Path leads from each outermost value to the records, in lax mode. If it ends at an array, they are its elements.
	Path Path
	// Abridge has a long record given as a sample, with only some of the items of its long containers.
	Abridge bool
	// Open stands in for [OpenFile].
	Open func(name string) (io.ReadCloser, error)
	// Progress hears of the bytes that are read from the files, and can stop the reading.
	Progress func(bytes int64) error

	// With OnBadLine, a malformed line of JSON Lines is passed over. So with OnEmptyFile is an empty file.
	OnBadLine, OnEmptyFile func(error)
	// OnOtherMember hears of each member of an archive that is not JSON.
	OnOtherMember func(name string)
	// OnOutside hears of each value that Path does not lead into, and of its size.
	OnOutside func(path Path, bytes int64)
	// OnUnmatched hears of each file in which Path leads nowhere, not even to an empty array. It can stop the reading.
	OnUnmatched func(name string) error
}

// Reader reads some files in turn.
type Reader struct {
	scanner
	options Options
	steps   Path
	texts   unpacker
	keys    []string
	sample  []byte

	files, documents int64

	// These are of the current text.
	isReading, hasBegun  bool
	isScript, isOneArray bool
	isUnmatched          bool
}

// NewReader returns a reader of files, which must be closed.
func NewReader(files []string, options Options) *Reader {
	if options.Open == nil {
		options.Open = OpenFile
	}
	r := &Reader{options: options, steps: options.Path}
	if r.steps.EndsInName() {
		r.steps = r.steps.With(Step{Kind: EveryElement})
	}
	r.texts = unpacker{options: &r.options, files: files}
	return r
}

// Close lets go of the open file.
func (r *Reader) Close() { r.texts.closeFrom(0) }

// File returns the name of the last record's file. A member of an archive has the archive's name and a slash before its own.
func (r *Reader) File() string { return r.name }

// Files returns how many files and members have been reached, apart from empty ones.
func (r *Reader) Files() int64 { return r.files }

// Documents returns how many outermost values have been reached.
func (r *Reader) Documents() int64 { return r.documents }

// Line returns the line on which the last record starts.
func (r *Reader) Line() int64 { return r.line }

// IsElement reports whether the last record is an element of a file that is one array.
func (r *Reader) IsElement() bool { return r.isOneArray }

// Keys returns the key that each .* in the path matched, on the way to the last record.
func (r *Reader) Keys() []string {
	r.keys = r.keys[:0]
	for _, c := range r.open {
		if c.isObject && r.steps[c.step].Kind == EveryMember {
			r.keys = append(r.keys, c.key)
		}
	}
	return r.keys
}

// Err returns the error that ended the records.
func (r *Reader) Err() error { return r.err }

// Next returns the next record, which lasts until the next call, or the zero Value at the end.
func (r *Reader) Next() (record jsonb.Value) {
	for !record.Exists() && r.err == nil {
		switch {
		case len(r.open) > 0:
			if r.nextItem() {
				record = r.follow(r.stepOfItem())
			}
		case r.isReading:
			if r.isReading = r.nextDocument(); r.isReading {
				record = r.readDocument()
			} else if r.isUnmatched && r.err == nil && r.options.OnUnmatched != nil {
				r.err = r.options.OnUnmatched(r.name)
			}
		case !r.openText():
			return record
		}
	}
	return record
}

func (r *Reader) openText() bool {
	name, text, err := r.texts.next()
	if err != nil && sqlstate.Of(err) == "" {
		err = codeOf(err).Errorf("%s: %s", Describe(name), cause(err))
	}
	if r.err = err; text == nil || err != nil {
		return false
	}
	r.name, r.window = name, newWindow(text, r.window.buffer)
	r.isReading, r.hasBegun, r.isScript, r.isOneArray, r.isUnmatched = true, false, false, false, false
	return true
}

func (r *Reader) readDocument() jsonb.Value {
	r.documents++
	if r.isOneArray {
		r.enter(0)
		return jsonb.Value{}
	}
	if r.options.OnBadLine != nil {
		if err := r.checkLine(); err != nil {
			r.failOrSkip(err)
			return jsonb.Value{}
		}
	}
	return r.follow(0)
}

// checkLine finds a line's fault before any of its records are given.
func (r *Reader) checkLine() error {
	if !r.atContainer() {
		return r.checkRestOfLine()
	}
	isTakenWhole := len(r.steps) == 0 && !r.options.Abridge
	if isTakenWhole || r.isLongerThan(lookahead) {
		return nil
	}
	size := min(r.window.next.size, len(r.window.bytes()))
	if _, err := r.doc.ParseText(r.window.text(size)); err != nil {
		return r.explain(err, size)
	}
	return nil
}

// offPath is the step of a value that the path does not lead to.
const offPath = -1

// stepOfItem returns the first step that is left to take from the value that comes next.
func (r *Reader) stepOfItem() int {
	c := r.innermost()
	if r.isOneArray {
		return 0
	}
	switch step := r.steps[c.step]; {
	case !c.isObject && (step.Kind == ByKey || step.Kind == EveryMember):
		return c.step // lax mode looks into each element
	case step.Kind == ByKey && c.key != step.Key, step.Kind == ByIndex && c.count-1 != step.Index:
		return offPath
	}
	return c.step + 1
}

// follow takes the next value if it is a record, steps inside it if it may hold some, and otherwise passes over it.
func (r *Reader) follow(step int) jsonb.Value {
	for step != offPath && step < len(r.steps) && r.steps[step].Kind == EveryElement && r.first() == '{' {
		step++ // lax mode takes an object for an array of one
	}
	switch {
	case step == len(r.steps):
		r.isUnmatched = false
		return r.take()
	case step == offPath || !r.atContainer() || r.steps[step].Kind == ByIndex && r.first() == '{':
		r.passOver()
	default:
		isLast := step == len(r.steps)-1 && (r.first() == '{') == (r.steps[step].Kind == EveryMember)
		r.isUnmatched = r.isUnmatched && !isLast
		r.enter(step)
	}
	return jsonb.Value{}
}

func (r *Reader) take() jsonb.Value {
	read := r.value
	if r.options.Abridge && r.isLongerThan(pieceSize) {
		read = r.abridged
	}
	record, err := read()
	if err != nil {
		r.failOrSkip(err)
	}
	return record
}

func (r *Reader) passOver() {
	start := r.window.offset
	r.abridge(false)
	if err := r.err; err != nil {
		r.err = nil
		r.failOrSkip(err)
	} else if r.options.OnOutside != nil {
		r.options.OnOutside(r.place(), r.window.offset-start)
	}
}

// place returns the path of the last item, with a star wherever the records' path has one.
func (r *Reader) place() (path Path) {
	for _, c := range r.open {
		switch kind := r.steps[c.step].Kind; {
		case kind == ByIndex:
			path = append(path, Step{Kind: ByIndex, Index: c.count - 1})
		case !c.isObject:
			path = append(path, Step{Kind: EveryElement})
		case kind == EveryMember:
			path = append(path, Step{Kind: EveryMember})
		default:
			path = append(path, Step{Key: c.key})
		}
	}
	return path
}
