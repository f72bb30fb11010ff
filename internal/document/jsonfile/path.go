package jsonfile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Path is the part of the SQL/JSON path language that can be followed through a file in one reading.
type Path []Step

// Step is one accessor.
type Step struct {
	Kind  StepKind
	Key   string
	Index int64
}

// StepKind is the sort of a step.
type StepKind uint8

// The kinds of step.
const (
	ByKey        StepKind = iota // .name
	ByIndex                      // [0]
	EveryMember                  // .*
	EveryElement                 // [*]
)

var (
	stepPattern = regexp.MustCompile(`^(?:\.\*|\.?\[\*?\]|\.?\[\d{1,18}\]|\."(?:[^"\\]|\\.)*"|\.[^.\[\]"*?()]+)`)
	plainWord   = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_]*$`)
)

// ParsePath reads a path such as $.result.hits[*], whose $. may be left out.
func ParsePath(text string) (path Path, _ error) {
	rest := text
	if text == "$" || strings.HasPrefix(text, "$.") || strings.HasPrefix(text, "$[") {
		rest = text[1:]
	} else if !strings.HasPrefix(text, ".") && !strings.HasPrefix(text, "[") {
		rest = "." + text
	}
	for rest != "" {
		spelled := stepPattern.FindString(rest)
		step, ok := parseStep(strings.TrimPrefix(spelled, "."))
		if !ok {
			return nil, sqlstate.SyntaxError.Errorf(
				`%s is no path to records, which has only .name, ."name", .*, [*] and [0]`, excerpt.Quoted(text))
		}
		path, rest = append(path, step), rest[len(spelled):]
	}
	return path, nil
}

func parseStep(text string) (_ Step, ok bool) {
	switch {
	case text == "":
		return Step{}, false
	case text == "*":
		return Step{Kind: EveryMember}, true
	case text == "[*]" || text == "[]":
		return Step{Kind: EveryElement}, true
	case text[0] == '[':
		index, err := strconv.ParseInt(strings.Trim(text, "[]"), 10, 64)
		return Step{Kind: ByIndex, Index: index}, err == nil
	case text[0] == '"':
		key, err := jsonb.Parse(text)
		return Step{Key: key.Text()}, err == nil
	}
	return Step{Key: text}, true
}

// With returns a longer path that shares no memory with p.
func (p Path) With(steps ...Step) Path { return slices.Concat(p, steps) }

// Keys returns how many keys a record has: one for each .* on the way to it.
func (p Path) Keys() (count int) {
	for _, step := range p {
		if step.Kind == EveryMember {
			count++
		}
	}
	return count
}

// EndsInName reports whether p leads to one value, which may be an array of the records.
func (p Path) EndsInName() bool { return len(p) > 0 && p[len(p)-1].Kind <= ByIndex }

func (p Path) String() string {
	var text strings.Builder
	text.WriteString("$")
	for _, step := range p {
		text.WriteString(step.String())
	}
	return text.String()
}

func (s Step) String() string {
	switch {
	case s.Kind == EveryMember:
		return ".*"
	case s.Kind == EveryElement:
		return "[*]"
	case s.Kind == ByIndex:
		return "[" + strconv.FormatInt(s.Index, 10) + "]"
	case plainWord.MatchString(s.Key):
		return "." + s.Key
	}
	return "." + jsonb.NewString(s.Key).String()
}
