package vtab

import "github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"

// pure functions may be used in indexes, views and triggers, whoever wrote the schema.
const pure = bridge.Deterministic | bridge.Innocuous

// scalarFunction is a SQL function with one result.
type scalarFunction struct {
	signature
	Flags bridge.Flags
	Call  func(w *workspace, args []bridge.Value, result *bridge.Result) error
}

func (f scalarFunction) register(s *Session) error {
	w := &s.scalars
	call := func(args []bridge.Value, result *bridge.Result) error {
		if !f.accepts(len(args)) {
			return f.misused()
		}
		err := f.Call(w, args, result)
		if w.isHeavy() {
			*w = workspace{Session: s}
		}
		return err
	}
	return s.conn.CreateFunction(bridge.Function{Name: f.Name, Flags: f.Flags, Call: call})
}
