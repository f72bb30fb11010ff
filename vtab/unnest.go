package vtab

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
)

// maxLists is eight because SQLite takes at most 16 arguments on trust.
const maxLists = 8

// unnest(text, delimiter[, text, delimiter]...) splits lists and walks them in step.
//
//	SELECT c1, c2 FROM unnest('A|B|C', '|', '1,2', ',');  -- A 1, B 2, C NULL
//
// It splits as PostgreSQL's string_to_table does: a NULL or empty text has no fields,
// an empty delimiter leaves the text whole, and a NULL delimiter gives each character.
var unnest = tableFunction{
	signature: unnestSignature,
	Columns:   []column{textValue},
	Hidden:    numberedColumns(maxLists, textValue),
	Rows:      func(*call) rows { return &listRows{} },
}

var unnestSignature = signature{
	Name: "unnest", Args: listArguments(), Optional: 2*maxLists - 2,
	Usage: "text, delimiter[, text, delimiter]...",
}

func listArguments() (names []string) {
	for i := 1; i <= maxLists; i++ {
		names = append(names, "text"+strconv.Itoa(i), "delimiter"+strconv.Itoa(i))
	}
	return names
}

type listRows struct{ lists []list }

type list struct {
	rest, delimiter string
	byCharacter     bool
	done            bool
}

func (r *listRows) start(args []bridge.Value) (int, error) {
	if len(args)%2 != 0 {
		return 0, unnestSignature.misused()
	}
	for r.lists = r.lists[:0]; len(args) > 0; args = args[2:] {
		text := textOf(&args[0])
		r.lists = append(r.lists, list{text, textOf(&args[1]), args[1].Kind() == bridge.Null, text == ""})
	}
	return 1 + len(r.lists), nil
}

func (r *listRows) next(texts *bridge.Texts, row []bridge.Value) (found bool, _ error) {
	for i := range r.lists {
		if row[1+i].SetNull(); !r.lists[i].done {
			texts.Set(&row[1+i], r.lists[i].cut(), 0)
			found = true
		}
	}
	row[0] = row[1]
	return found, nil
}

func (l *list) cut() (field string) {
	more := false
	switch {
	case l.byCharacter:
		_, size := utf8.DecodeRuneInString(l.rest)
		field, l.rest, more = l.rest[:size], l.rest[size:], size < len(l.rest)
	case l.delimiter == "":
		field = l.rest
	default:
		field, l.rest, more = strings.Cut(l.rest, l.delimiter)
	}
	l.done = !more
	return field
}
