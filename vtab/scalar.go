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

func (f scalarFunction) definitions() []definition { return promising{scalarFunction: f}.definitions() }

func (f scalarFunction) body(s *Session) bridge.Body {
	w := &s.scalars
	call := func(args []bridge.Value, result *bridge.Result) error {
		if !f.accepts(len(args)) {
			return f.misused()
		}
		err := f.Call(w, args, result)
		w.shed()
		if err != nil && s.skipsRow(f.Name, err) {
			result.SetNull()
			return nil
		}
		return err
	}
	return bridge.Body{Call: call}
}

// promising is a function for which C can give some answers itself.
type promising struct {
	scalarFunction
	bridge.Promises
}

func (f promising) definitions() []definition {
	return []definition{{bridge.Declaration{Name: f.Name, Flags: f.Flags, Promises: f.Promises}, f.body}}
}

// aggregateFunction is a SQL function of a group of rows.
type aggregateFunction struct {
	signature
	Flags bridge.Flags
	New   func(w *workspace) bridge.Aggregate
}

func (f aggregateFunction) definitions() []definition {
	return []definition{{bridge.Declaration{Name: f.Name, Form: bridge.AggregateForm, Flags: f.Flags}, f.body}}
}

func (f aggregateFunction) body(s *Session) bridge.Body {
	return bridge.Body{NewAggregate: func() bridge.Aggregate { return checkedAggregate{f.New(&s.scalars), &f.signature, s} }}
}

type checkedAggregate struct {
	bridge.Aggregate
	*signature
	session *Session
}

func (a checkedAggregate) Step(args []bridge.Value) error {
	if !a.accepts(len(args)) {
		return a.misused()
	}
	return a.Aggregate.Step(args)
}

func (a checkedAggregate) Final(result *bridge.Result) error {
	defer a.session.scalars.shed()
	return a.Aggregate.Final(result)
}
