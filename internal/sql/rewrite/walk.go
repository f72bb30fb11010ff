package rewrite

import "github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"

// Each puts change(n) in the place of each node of type N in the statement, from the inside out. A new expression
// inherits the SQL type of the old one, unless it has its own.
func Each[N syntax.Node](l *Lowering, change func(N) syntax.Node) {
	changeAny := ofAnyNode(change)
	l.Statement = syntax.Rewrite(l.Statement, func(n syntax.Node) syntax.Node {
		changed := changeAny(n)
		if changed != n {
			l.Inherit(n, changed)
		}
		return changed
	})
}

// ofAnyNode wraps change in a function that takes any node, and returns those of other types unchanged. Generic code
// asserts an interface slowly, so Node and Expr have cases of their own.
func ofAnyNode[N syntax.Node](change func(N) syntax.Node) func(syntax.Node) syntax.Node {
	switch change := any(change).(type) {
	case func(syntax.Node) syntax.Node:
		return change
	case func(syntax.Expr) syntax.Node:
		return func(n syntax.Node) syntax.Node {
			if e, ok := n.(syntax.Expr); ok {
				return change(e)
			}
			return n
		}
	}
	return func(n syntax.Node) syntax.Node {
		if wanted, ok := n.(N); ok {
			return change(wanted)
		}
		return n
	}
}

// Visit calls look for each node of type N in the statement, from the inside out.
func Visit[N syntax.Node](l *Lowering, look func(N)) {
	Each(l, func(n N) syntax.Node {
		look(n)
		return n
	})
}

// EachSelect puts change(s, orderBy) in the place of each SELECT that the checker has seen. For an arm of a compound,
// orderBy is nil.
func (l *Lowering) EachSelect(change func(s *syntax.Select, orderBy []*syntax.SortTerm) syntax.Body) {
	changeBody := func(b *syntax.Body, orderBy []*syntax.SortTerm) {
		if s, ok := (*b).(*syntax.Select); ok && l.Selects[s] != nil {
			*b = change(s, orderBy)
		}
	}
	Visit(l, func(n syntax.Node) {
		switch n := n.(type) {
		case *syntax.Query:
			changeBody(&n.Body, n.OrderBy)
		case *syntax.Compound:
			changeBody(&n.Left, nil)
			changeBody(&n.Right, nil)
		}
	})
}
