package syntax

// Contains reports whether root, or any node inside it, is of type N and passes test. The root may be nil.
func Contains[N Node](root Node, test func(N) bool) (found bool) {
	Walk(root, func(n Node) bool {
		if wanted, ok := n.(N); ok && !found {
			found = test(wanted)
		}
		return !found
	})
	return found
}

// Find returns the nodes of type N among root and all that is inside it, in the order of the text.
func Find[N Node](root Node) []N { return find[N](root, true) }

// FindOutsideSubqueries is like [Find], but does not look inside any query.
func FindOutsideSubqueries[N Node](root Node) []N { return find[N](root, false) }

func find[N Node](root Node, entersQueries bool) (found []N) {
	Walk(root, func(n Node) bool {
		if wanted, ok := n.(N); ok {
			found = append(found, wanted)
		}
		_, isQuery := n.(*Query)
		return entersQueries || !isQuery
	})
	return found
}

// ContainsAny reports whether root, or any node inside it, is of type N.
func ContainsAny[N Node](root Node) bool { return Contains(root, func(N) bool { return true }) }
