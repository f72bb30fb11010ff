package vtab

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
)

// accumulating is an overload of package builtin that is an aggregate, and so a window function too.
type accumulating struct {
	*builtin.Function
	signature signature
}

func (f *accumulating) definitions() []definition {
	declared := bridge.Declaration{Name: f.Native, Form: bridge.WindowForm, Flags: flagsOf(f.Function)}
	return []definition{{declared, func(s *Session) bridge.Body {
		return bridge.Body{NewAggregate: func() bridge.Aggregate { return &accumulation{f, &s.scalars, f.NewAccumulator()} }}
	}}}
}

// accumulation implements [bridge.WindowAggregate].
type accumulation struct {
	function  *accumulating
	workspace *workspace
	state     builtin.Accumulator
}

func (a *accumulation) Step(args []bridge.Value) error    { return a.take(a.state.Add, args) }
func (a *accumulation) Inverse(args []bridge.Value) error { return a.take(a.state.Remove, args) }

func (a *accumulation) take(change func(builtin.Call) error, args []bridge.Value) error {
	if !a.function.signature.accepts(len(args)) {
		return a.function.signature.misused()
	}
	if !a.function.TakesNull && anyNull(args) {
		return nil
	}
	return a.workspace.runBuiltin(a.function.Function, change, args, nil)
}

func (a *accumulation) Final(result *bridge.Result) error {
	defer a.workspace.shed()
	return a.workspace.runBuiltin(a.function.Function, a.state.Result, nil, result)
}

// collations are those of package builtin.
type collations struct{}

func (collations) register(s *Session) error {
	for _, c := range builtin.Collations() {
		if err := s.conn.CreateCollation(c.Name, c.Compare); err != nil {
			return err
		}
	}
	return nil
}
