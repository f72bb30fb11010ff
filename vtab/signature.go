package vtab

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// signature is a function's name and arguments.
type signature struct {
	Name     string
	Args     []string
	Optional int    // how many of the last Args may be left out
	Variadic bool   // the last of Args may repeat
	Usage    string // if set, the arguments as errors should show them
}

func (s *signature) accepts(count int) bool {
	return count >= len(s.Args)-s.Optional && (count <= len(s.Args) || s.Variadic)
}

// String returns the signature as the reference writes it: f(a[, b[, c]]).
func (s *signature) String() string {
	if s.Usage != "" {
		return s.Name + "(" + s.Usage + ")"
	}
	var list strings.Builder
	for i, arg := range s.Args {
		if i >= len(s.Args)-s.Optional {
			list.WriteString("[")
		}
		if i > 0 {
			list.WriteString(", ")
		}
		list.WriteString(arg)
	}
	if s.Variadic {
		list.WriteString("...")
	}
	return s.Name + "(" + list.String() + strings.Repeat("]", s.Optional) + ")"
}

func (s *signature) misused() error {
	return sqlstate.UndefinedFunction.Errorf("wrong number of arguments; call it as %s", s)
}
