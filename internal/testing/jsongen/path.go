package jsongen

import (
	"math/rand/v2"
	"strings"
)

var (
	accessors = strings.Split(`.a|.a|.b|.c|."a b"|."é"|."q\"uote"|.*|[*]|[*]|[0]|[last]|[0 to 1, last - $n]|.**|.**{1 to last}|.**{2}`, "|")
	methods   = strings.Fields(`.type() .size() .abs() .floor() .double() .string() .boolean() .integer() .decimal(5,1) .keyvalue().key .datetime()`)
	literals  = strings.Fields(`0 1 2 -7 0.5 12.5 1e2 "a" "12" "" true null $n`)
)

// Path returns a valid SQL/JSON path that often matches something in a [Document]. It may use the variable $n.
func Path(random *rand.Rand) string {
	path := operand(random, "$", 2)
	if random.IntN(8) == 0 {
		path = predicate(random, "$", 2)
	}
	return Pick(random, []string{"", "", "lax ", "strict "}) + path
}

// Predicate returns what may stand in a filter.
func Predicate(random *rand.Rand) string { return predicate(random, "@", 2) }

func operand(random *rand.Rand, head string, depth int) string {
	path := head
	if depth > 0 && random.IntN(8) == 0 {
		path = "(" + Pick(random, []string{"", "-"}) + operand(random, head, depth-1) + Pick(random, strings.Split(" + | - | * | / | % ", "|")) + Pick(random, literals) + ")"
	}
	for range random.IntN(depth + 2) {
		switch choice := random.IntN(8); {
		case choice == 0:
			path += Pick(random, methods)
		case choice == 1 && depth > 0:
			path += " ? (" + predicate(random, "@", depth-1) + ")"
		default:
			path += Pick(random, accessors)
		}
	}
	return path
}

func predicate(random *rand.Rand, head string, depth int) string {
	left := operand(random, head, max(depth-1, 0))
	switch choice := random.IntN(12); {
	case choice < 3 && depth > 0:
		return predicate(random, head, depth-1) + Pick(random, []string{" && ", " || "}) + "(" + predicate(random, head, depth-1) + ")"
	case choice == 3 && depth > 0:
		return "!(" + predicate(random, head, depth-1) + ")"
	case choice == 4 && depth > 0:
		return "(" + predicate(random, head, depth-1) + ") is unknown"
	case choice == 5:
		return "exists (" + left + ")"
	case choice == 6:
		return left + Pick(random, []string{` starts with "a"`, ` like_regex "^A|\\d" flag "i"`})
	}
	return left + Pick(random, strings.Split(" == | != | < | <= | > | >= ", "|")) + Pick(random, append([]string{operand(random, "$", 0)}, literals...))
}
