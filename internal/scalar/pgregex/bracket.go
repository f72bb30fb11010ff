package pgregex

import (
	"iter"
	"strings"
	"unicode/utf8"
)

// bracket reads the items of a bracket expression, from just after its [ or [^.
func (s *scanner) bracket() iter.Seq[item] {
	return func(yield func(item) bool) {
		for first := true; first || !s.accept("]"); first = false {
			if s.rest == "" {
				s.fail(invalid("its brackets are not balanced"))
				return
			}
			if !yield(s.bracketRange()) {
				return
			}
		}
	}
}

func (s *scanner) atRange() bool {
	return strings.HasPrefix(s.rest, "-") && !strings.HasPrefix(s.rest, "-]")
}

func (s *scanner) bracketRange() item {
	from := s.bracketItem()
	if !s.atRange() {
		return from
	}
	s.accept("-")
	to := s.bracketItem()
	if from.class+to.class != "" || to.high < from.low || s.atRange() {
		s.fail(invalid("a range of characters is out of order"))
	}
	return item{low: from.low, high: to.high}
}

func (s *scanner) bracketItem() item {
	for _, mark := range []string{":", ".", "="} {
		if !s.accept("[" + mark) {
			continue
		}
		name, rest, closed := strings.Cut(s.rest, mark+"]")
		s.rest = rest
		switch {
		case !closed:
			s.fail(invalid("its brackets are not balanced"))
		case mark == ":" && classes[name] == "":
			s.fail(invalid("there is no such character class"))
		case mark == ":":
			return s.class(name)
		case utf8.RuneCountInString(name) != 1:
			s.fail(unsupported("a named collating element"))
		}
		r, _ := utf8.DecodeRuneInString(name)
		return single(r)
	}
	return s.character()
}

func (s *scanner) class(name string) item {
	if s.foldCase && (name == "upper" || name == "lower") {
		name = "alpha"
	}
	return item{class: name}
}
