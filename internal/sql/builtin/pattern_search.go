package builtin

import (
	"cmp"
	"iter"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgregex"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgtext"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// regexpArgs says which argument is which after the text and the pattern. 0 means that a function has no such one.
type regexpArgs struct {
	start, n, end, flags, group int
	// global allows the flag g, and 0 for n. Both mean every match.
	global bool
}

// search is a call's pattern, ready to be found in its text.
type search struct {
	*pgregex.Finder
	Call
	text    string
	matches iter.Seq[pgregex.Span]
	// n is which match is wanted, or 0 for all, and group is which part of it, or 0 for the whole.
	n, group int
	wantsEnd bool
}

var finderOf = cacheOf(func(key string) (*pgregex.Finder, error) {
	flags, pattern, _ := strings.Cut(key, "\x00")
	return pgregex.NewFinder(pattern, flags)
})

func (a regexpArgs) number(c Call, name string, at, least, otherwise int) (int, error) {
	if at == 0 {
		return otherwise, nil
	}
	n, err := optionalArg(c, at, otherwise)
	if err == nil && n < least {
		err = sqlstate.InvalidParameter.Errorf("%s must be at least %d", name, least)
	}
	return n, err
}

func (a regexpArgs) open(c Call) (s search, err error) {
	flags := ""
	if a.flags > 0 {
		flags, _ = optionalArg(c, a.flags, "")
	}
	leastN, usualN := 1, 1
	if a.global {
		leastN, usualN = 0, 1-min(strings.Count(flags, "g"), 1)
	} else if strings.Contains(flags, "g") {
		return s, sqlstate.InvalidParameter.Errorf("the flag g is only for regexp_replace and regexp_matches")
	}
	start, startErr := a.number(c, "start", a.start, 1, 1)
	n, nErr := a.number(c, "n", a.n, leastN, usualN)
	group, groupErr := a.number(c, "subexpr", a.group, 0, 0)
	end, endErr := a.number(c, "endoption", a.end, 0, 0)
	if end > 1 {
		endErr = sqlstate.InvalidParameter.Errorf("endoption must be 0 or 1")
	}
	finder, err := finderOf(c, withOptions(c, flags, c.Text(1)))
	if err = cmp.Or(startErr, nErr, endErr, groupErr, err); err != nil {
		return s, err
	}
	text := c.Text(0)
	from := pgtext.Offset(text, start-1)
	if from == len(text) && start-1 > pgtext.Length(text) {
		from++
	}
	return search{finder, c, text, finder.All(text, from, budgetFor(c, text)), n, group, end == 1}, nil
}

func searching(args regexpArgs, answer func(search) error) func(Call) error {
	return func(c Call) error {
		s, err := args.open(c)
		if err != nil {
			return err
		}
		return cmp.Or(answer(s), s.Err())
	}
}

// wanted returns the part that the call asks for, if there is one.
func (s search) wanted() (part pgregex.Span, found bool) {
	for match := range s.matches {
		s.n--
		switch {
		case s.n > 0:
		case s.group == 0, s.group == 1 && s.Groups == 0:
			return match, true
		case s.group > s.Groups:
			return part, false
		default:
			part = s.GroupsOf(match)[s.group]
			return part, part.Start >= 0
		}
	}
	return part, false
}
