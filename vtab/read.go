package vtab

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonfile"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Read is jsonb_read(file[, path]), which gives each document in some files, or each record
// at a path in them, and the line that it starts on.
//
//	SELECT line, value FROM jsonb_read('export.jsonl.gz');
//	SELECT file, record_key, value FROM jsonb_read('*/package-lock.json', '$.packages.*');
//
// It is apart because it reads whatever the process can: a program must ask for
// it, a view or a trigger cannot call it, and locking the settings turns it off.
var Read Entry = bundleOf(readFiles)

var readFiles = tableFunction{
	signature:  signature{Name: "jsonb_read", Args: []string{"file", "path"}, Optional: 1},
	Columns:    []column{jsonValue, {Name: "line", Type: "INTEGER"}},
	Hidden:     []column{{Name: "file", Type: "TEXT"}, {Name: "record_key", Type: "TEXT"}},
	DirectOnly: true,
	Rows:       func(c *call) rows { return &fileRows{call: c} },
}

type fileRows struct {
	*call
	reader *jsonfile.Reader
}

func (r *fileRows) start(args []bridge.Value) (width int, err error) {
	if r.close(); r.Locked() {
		return 0, sqlstate.InsufficientPrivilege.Errorf("it is off, because the settings of this connection are locked")
	}
	if args[0].Kind() == bridge.Null || args[len(args)-1].Kind() == bridge.Null {
		return len(r.wanted), nil
	}
	options := jsonfile.Options{OnOtherMember: r.warnOfMember}
	if len(args) > 1 {
		if options.Path, err = jsonfile.ParsePath(strings.Clone(textOf(&args[1]))); err != nil {
			return 0, err
		}
	}
	if r.settings.skipMalformed {
		options.OnBadLine = func(err error) { r.record("", skipped(r.name, err)) }
		options.OnEmptyFile = options.OnBadLine
	}
	files, err := jsonfile.Expand(strings.Clone(textOf(&args[0])))
	if err != nil {
		return 0, err
	}
	r.reader = jsonfile.NewReader(files, options)
	return len(r.wanted), nil
}

func (r *fileRows) warnOfMember(name string) {
	r.warnf(r.name, sqlstate.Warning, "passed over %s, which is not JSON", jsonfile.Describe(name))
}

func (r *fileRows) next(texts *bridge.Texts, row []bridge.Value) (bool, error) {
	const value, line, file, key = 0, 1, 2, 3
	if r.reader == nil {
		return false, nil
	}
	doc := r.reader.Next()
	if !doc.Exists() {
		return false, r.reader.Err()
	}
	clear(row)
	if r.wanted[value] {
		r.setJSONColumn(texts, &row[value], doc)
	}
	row[line].SetInt(r.reader.Line())
	if r.wanted[file] {
		texts.Set(&row[file], r.reader.File(), 0)
	}
	if keys := r.reader.Keys(); r.wanted[key] && len(keys) > 0 {
		texts.Set(&row[key], keys[len(keys)-1], 0)
	}
	return true, nil
}

func (r *fileRows) close() {
	if r.reader != nil {
		r.reader.Close()
	}
	r.reader = nil
}
