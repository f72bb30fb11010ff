package vtab

import (
	"cmp"
	"errors"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// SQL cannot catch an error. So under a guard whose on_malformed is 'skip row', a scalar function that
// meets a malformed document gives NULL, and the view then throws away all that the source row gave.
// These are part of its stored format.

// skipsRow reports whether a scalar function should give NULL in place of this error. If so, it records the skip.
func (s *Session) skipsRow(function string, err error) bool {
	var malformed *jsonb.SyntaxError
	return len(s.guards.stack) > 0 && errors.As(err, &malformed) && s.skipRow(function, err)
}

func (s *Session) skipRow(function string, cause error) bool {
	if !s.guards.skipsMalformedRows() {
		return false
	}
	view := s.guards.innermost().view
	if !s.guards.skipped[view] {
		if s.guards.skipped == nil || len(s.guards.skipped) > maxWarnings {
			s.guards.skipped = map[string]bool{}
		}
		s.guards.skipped[view] = true
		s.record(view, skipped(function, cause))
	}
	return true
}

// jsonb_stream_skipped(view) is 1 if a row has been skipped since the view's guard last started.
var matviewSkipped = scalarFunction{
	signature: signature{Name: "jsonb_stream_skipped", Args: []string{"view"}},
	Flags:     bridge.Innocuous,
	Call: func(w *workspace, args []bridge.Value, result *bridge.Result) error {
		result.Value.SetInt(bit(w.guards.skipped[args[0].Bytes()]))
		return nil
	},
}

// jsonb_stream_document(doc) wraps the argument of one of SQLite's own JSON functions. It gives doc,
// unless that function would fail on it: then it records a skip, and gives NULL.
var matviewDocument = scalarFunction{
	signature: signature{Name: "jsonb_stream_document", Args: []string{"doc"}},
	Flags:     pure,
	Call: func(w *workspace, args []bridge.Value, result *bridge.Result) error {
		if w.guards.skipsMalformedRows() {
			if err := w.malformedForSQLite(&args[0]); err != nil {
				w.skipRow("json", err)
				return nil
			}
		}
		returnArgument(result, &args[0], 0)
		return nil
	},
}

// malformedForSQLite asks SQLite about what our parser refuses, since some versions read JSON5.
func (w *workspace) malformedForSQLite(arg *bridge.Value) error {
	var probe any
	doc, err := w.document(arg)
	switch err = cmp.Or(err, doc.Validate()); {
	case sqlstate.Of(err) != sqlstate.InvalidText:
		return nil
	case arg.Kind() == bridge.Text:
		probe = strings.Clone(arg.Bytes())
	case arg.Kind() == bridge.Blob:
		probe = []byte(arg.Bytes())
	}
	if bridge.CodeOf(w.conn.Exec("SELECT json_type(?)", probe)) != bridge.Failed {
		return nil
	}
	return err
}

// jsonb_stream_valid(doc, view) is 0, with a warning held for the view, if doc is malformed. Views of format 1 call it.
var matviewValid = scalarFunction{
	signature: signature{Name: "jsonb_stream_valid", Args: []string{"doc", "view"}},
	Flags:     bridge.Innocuous,
	Call: func(w *workspace, args []bridge.Value, result *bridge.Result) error {
		doc, err := w.document(&args[0])
		err = cmp.Or(err, doc.Validate())
		var malformed *jsonb.SyntaxError
		if result.Value.SetInt(bit(err == nil)); errors.As(err, &malformed) {
			view := strings.Clone(args[1].Bytes())
			delete(w.guards.held, view)
			w.record(view, skipped(view, err))
			return nil
		}
		return err
	},
}
