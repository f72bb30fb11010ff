package vtab

import (
	"fmt"
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Warning records something that was skipped, rounded or cut.
type Warning struct {
	// ID counts the connection's warnings from 1, so a gap shows how many were forgotten.
	ID       int64
	Function string
	Code     sqlstate.Code
	Message  string
}

// String has the form of an error.
func (w Warning) String() string {
	return (&sqlstate.Error{Code: w.Code, Message: w.Function + ": " + w.Message}).Error()
}

// maxWarnings is how many of the latest a connection keeps.
const maxWarnings = 1000

type warningLog struct {
	ring     []Warning
	count    int64
	listener func(Warning)
}

// OnWarning has listener hear of every later warning as it happens.
func (s *Session) OnWarning(listener func(Warning)) { s.warnings.listener = listener }

// Warn records warnings about a statement, and not about one of its calls.
func (s *Session) Warn(messages []string) {
	for _, message := range messages {
		s.warnf("sqlite-jsonb", sqlstate.Warning, "%s", message)
	}
}

func (s *Session) warnf(function string, code sqlstate.Code, format string, args ...any) {
	s.record("", Warning{Function: function, Code: code, Message: fmt.Sprintf(format, args...)})
}

// record also holds the warning for a materialized view; see [guards.hold].
func (s *Session) record(view string, warning Warning) {
	if s.guards.isQuiet() {
		return
	}
	log := &s.warnings
	warning.ID = log.count + 1
	if len(log.ring) < maxWarnings {
		log.ring = append(log.ring, Warning{})
	}
	log.ring[log.count%maxWarnings] = warning
	log.count++
	s.guards.hold(view, warning)
	s.conn.LogWarning(warning.String())
	if log.listener != nil {
		log.listener(warning)
	}
}

func skipped(function string, err error) Warning {
	message, code := sqlstate.Split(err)
	return Warning{Function: function, Code: code, Message: "skipped a document: " + message}
}

// jsonb_warnings lists the connection's latest warnings, oldest first.
//
//	SELECT id, function, sqlstate, message FROM jsonb_warnings;
var warnings = tableFunction{
	signature: signature{Name: "jsonb_warnings"},
	Columns: []column{
		{Name: "id", Type: "INTEGER"}, {Name: "function", Type: "TEXT"},
		{Name: "sqlstate", Type: "TEXT"}, {Name: "message", Type: "TEXT"},
	},
	Unguarded: true,
	Rows:      func(c *call) rows { return &warningRows{call: c} },
}

type warningRows struct {
	*call
	left []Warning // a copy, since the query that reads them may add more
}

func (r *warningRows) start([]bridge.Value) (int, error) {
	log := &r.warnings
	oldest := log.count % maxWarnings
	r.left = slices.Concat(log.ring[oldest:], log.ring[:oldest])
	return len(r.wanted), nil
}

func (r *warningRows) next(texts *bridge.Texts, row []bridge.Value) (bool, error) {
	if len(r.left) == 0 {
		return false, nil
	}
	warning := r.left[0]
	r.left = r.left[1:]
	row[0].SetInt(warning.ID)
	for i, text := range [...]string{warning.Function, string(warning.Code), warning.Message} {
		texts.Set(&row[1+i], text, 0)
	}
	return true, nil
}
