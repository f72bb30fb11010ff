package builtin

// Collation orders the text of a type whose order or equality is not that of its bytes.
// Every connection gets it, and indexes may hold its name, so its order never changes.
type Collation struct {
	Name string
	// Type is what it orders. An array type stands for arrays of that element only, unless that is [Any].
	Type Type
	// Compare must be a total order on any two texts, since a collation has no way to fail.
	// The texts last only for the call, and several connections may call it at once.
	Compare func(a, b string) int
}

// Collations returns every collation.
func Collations() []Collation { return collations }

// CollationOf returns the collation that values of t need, if they need one.
func CollationOf(t Type) (name string, found bool) {
	if t.IsArray() && t.Element().IsNumber() {
		t = ArrayOf(Numeric)
	}
	for _, collation := range collations {
		if collation.Type == t {
			return collation.Name, true
		}
	}
	if t.IsArray() && t != ArrayOf(Any) {
		return CollationOf(ArrayOf(Any))
	}
	return "", false
}
