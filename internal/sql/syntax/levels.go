package syntax

// How tightly operators bind: SQLite's order, with PostgreSQL's operators where PostgreSQL puts them.
const (
	levelNone = iota
	levelOr
	levelAnd
	levelNot
	levelIs // only PostgreSQL's grammar tells this and levelMembership from levelEquality
	levelEquality
	levelOrder
	levelMembership
	levelOther // the bit operators, and all of PostgreSQL's own
	levelSum
	levelProduct
	levelArrow
	levelPower
	levelAtZone
	levelCollate
	levelSign
	levelPostfix
)

// symbolLevel returns the precedence of one of SQLite's binary operators, or levelNone for any other symbol.
func symbolLevel(symbol string) int {
	switch symbol {
	case "=", "==", "!=", "<>":
		return levelEquality
	case "<", "<=", ">", ">=":
		return levelOrder
	case "&", "|", "<<", ">>":
		return levelOther
	case "+", "-":
		return levelSum
	case "*", "/", "%":
		return levelProduct
	case "||", "->", "->>":
		return levelArrow
	}
	return levelNone
}

// IsComparison reports whether an operator compares its operands.
func IsComparison(op string) bool {
	return symbolLevel(op) == levelEquality || symbolLevel(op) == levelOrder || len(op) >= 2 && op[:2] == "IS"
}

// IsSQLiteOperator reports whether op is a binary operator that SQLite has.
func IsSQLiteOperator(op string) bool {
	return symbolLevel(op) != levelNone || op == "AND" || op == "OR" || IsComparison(op)
}

// sqliteLevel returns how tightly SQLite takesIntersectFirst n's own operator, or levelNone if it has none.
func sqliteLevel(n Node) int {
	switch n := n.(type) {
	case *Binary:
		return binaryLevel(n.Op)
	case *Unary:
		if n.Op == "NOT" {
			return levelNot
		}
		return levelSign
	case *Postfix, *Like, *Between, *In, *Quantified, *Is:
		return levelEquality
	case *Collate:
		return levelCollate
	case *Subscript, *Field:
		return levelPostfix
	case *Cast:
		if n.Form != CastKeyword {
			return levelPostfix
		}
	}
	return levelNone
}

func binaryLevel(op string) int {
	switch level := symbolLevel(op); {
	case level != levelNone:
		return level
	case op == "OR":
		return levelOr
	case op == "AND":
		return levelAnd
	case IsComparison(op):
		return levelEquality
	}
	return levelOther
}
