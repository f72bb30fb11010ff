package vtab

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
)

// accumulating is a row of package builtin that is an aggregate, and so a window function too.
type accumulating struct {
	*builtin.Function
	signature signature
}

func (f *accumulating) register(s *Session) error {
	create := func() bridge.Aggregate { return &accumulation{f, &s.scalars, f.NewAccumulator()} }
	return s.conn.CreateFunction(bridge.Function{
		Name: f.Native, Flags: flagsOf(f.Function), NewAggregate: create, OverWindows: true,
	})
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

// collating is a collation of package builtin.
type collating builtin.Collation

func (c collating) register(s *Session) error { return s.conn.CreateCollation(c.Name, c.Compare) }
