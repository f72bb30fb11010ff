package vtab

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

var keyColumn = column{Name: "key", Type: "TEXT", Seekable: true}

// jsonb_each(doc) gives each member of an object in document order, its value as JSON.
//
//	SELECT key, value FROM jsonb_each('{"b":1,"a":"x"}');  -- b 1, a "x"
//
// Anything but an object gives no rows, here and in the two functions below.
var each = tableFunction{
	signature: signature{Name: "jsonb_each", Args: []string{"doc"}},
	Columns:   []column{keyColumn, jsonValue},
	Rows:      func(c *call) rows { return &memberRows{call: c} },
}

// jsonb_each_text(doc) gives each member with its value as text.
//
//	SELECT key, value FROM jsonb_each_text('{"b":1,"a":"x"}');  -- b 1, a x
var eachText = tableFunction{
	signature: signature{Name: "jsonb_each_text", Args: []string{"doc"}},
	Columns:   []column{keyColumn, textValue},
	Rows:      func(c *call) rows { return &memberRows{call: c, asText: true} },
}

// jsonb_object_keys(doc) gives only the keys.
//
//	SELECT key FROM jsonb_object_keys('{"b":1,"a":2}');  -- b, a
var objectKeys = tableFunction{
	signature: signature{Name: "jsonb_object_keys", Args: []string{"doc"}},
	Columns:   []column{keyColumn},
	Rows:      func(c *call) rows { return &memberRows{call: c} },
}

type memberRows struct {
	*call
	asText  bool
	members []jsonb.Member
	at      int
}

func (r *memberRows) start(args []bridge.Value) (int, error) {
	err := r.open(&args[0])
	r.members, r.at = r.root.AppendMembers(r.members[:0]), 0
	for _, f := range r.filters {
		if key, exact := f.exactText(); exact {
			ordinal := 1 + int64(slices.IndexFunc(r.members, func(m jsonb.Member) bool { return m.Key == key }))
			r.narrow(ordinal, ordinal)
		}
	}
	return len(r.wanted), err
}

func (r *memberRows) skip(n int64) { r.at = int(min(n, int64(len(r.members)))) }

func (r *memberRows) nextMany(texts *bridge.Texts, cells []bridge.Value) (count int) {
	width := 1 + len(r.wanted)
	for ; len(cells) >= width && r.at < len(r.members) && !texts.Full(); cells = cells[width:] {
		if r.set(texts, cells[1:width], &r.members[r.at]); r.root.Err() != nil {
			break
		}
		r.at++
		count++
	}
	return count
}

func (r *memberRows) next(texts *bridge.Texts, row []bridge.Value) (bool, error) {
	if r.at == len(r.members) {
		return false, nil
	}
	r.set(texts, row, &r.members[r.at])
	r.at++
	return true, nil
}

func (r *memberRows) set(texts *bridge.Texts, row []bridge.Value, member *jsonb.Member) {
	if !texts.Lend(&row[0], member.Key, 0) {
		texts.Set(&row[0], member.Key, 0)
	}
	switch {
	case len(row) == 1:
	case !r.wanted[1]:
		row[1].SetNull()
	case r.asText:
		r.setText(texts, &row[1], member.Value)
	default:
		r.setJSON(texts, &row[1], member.Value)
	}
}
