package vtab

import (
	"io"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonfile"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Read is jsonb_read(file), which gives each document in a file and the line that it starts on.
//
//	SELECT line, value FROM jsonb_read('export.jsonl.gz');
//
// It is apart because it reads whatever the process can: a program must ask for
// it, a view or a trigger cannot call it, and locking the settings turns it off.
var Read Entry = tableFunction{
	signature:  signature{Name: "jsonb_read", Args: []string{"file"}},
	Columns:    []column{jsonValue, {Name: "line", Type: "INTEGER"}},
	DirectOnly: true,
	Rows:       func(c *call) rows { return &fileRows{call: c} },
}

type fileRows struct {
	*call
	file   io.Closer
	reader *jsonfile.Reader
}

func (r *fileRows) start(args []bridge.Value) (int, error) {
	if r.close(); r.Locked() {
		return 0, sqlstate.InsufficientPrivilege.Errorf("it is off, because the settings of this connection are locked")
	}
	if args[0].Kind() == bridge.Null {
		return len(r.wanted), nil
	}
	name := strings.Clone(textOf(&args[0]))
	file, err := jsonfile.Open(name)
	if err != nil {
		return 0, err
	}
	if r.file, r.reader = file, jsonfile.NewReader(file, name); r.settings.skipMalformed {
		r.reader.Skipped = func(err error) { r.record("", skipped(r.name, err)) }
	}
	return len(r.wanted), nil
}

func (r *fileRows) next(texts *bridge.Texts, row []bridge.Value) (bool, error) {
	if r.reader == nil {
		return false, nil
	}
	doc := r.reader.Next()
	if row[0].SetNull(); r.wanted[0] {
		r.setJSONColumn(texts, &row[0], doc)
	}
	row[1].SetInt(r.reader.Line())
	return doc.Exists(), r.reader.Err()
}

func (r *fileRows) close() {
	if r.file != nil {
		r.file.Close()
	}
	r.file, r.reader = nil, nil
}
