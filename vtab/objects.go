package vtab

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgjsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

var keyColumn = column{Name: "key", Type: "TEXT", Seekable: true}

// jsonb_each(doc) gives each member of an object in document order, its value as JSON.
//
//	SELECT key, value FROM jsonb_each('{"b":1,"a":"x"}');  -- b 1, a "x"
//
// Anything but an object gives no rows, here and in the two functions below.
var each = tableFunction{
	signature: signatureNamed("jsonb_each"),
	Columns:   []column{keyColumn, jsonValue},
	Rows:      func(c *call) rows { return newMemberRows(container{call: c}) },
}

// pgEach is the same, under a name that SQLite does not use.
var pgEach = each.named("pg_jsonb_each")

// jsonb_each_text(doc) gives each member with its value as text.
//
//	SELECT key, value FROM jsonb_each_text('{"b":1,"a":"x"}');  -- b 1, a x
var eachText = tableFunction{
	signature: signatureNamed("jsonb_each_text"),
	Columns:   []column{keyColumn, textValue},
	Rows:      func(c *call) rows { return newMemberRows(container{call: c, asText: true}) },
}

// jsonb_object_keys(doc) gives only the keys.
//
//	SELECT key FROM jsonb_object_keys('{"b":1,"a":2}');  -- b, a
var objectKeys = tableFunction{
	signature: signatureNamed("jsonb_object_keys"),
	Columns:   []column{keyColumn},
	Rows:      func(c *call) rows { return newMemberRows(container{call: c}) },
}

type memberRows struct {
	container
	members []jsonb.Member
	at      int
}

func newMemberRows(c container) rows { return &memberRows{container: c} }

func (r *memberRows) start(args []bridge.Value) (int, error) {
	err := r.openContainer(&args[0])
	if r.isPostgres18 {
		r.members, r.at = pgjsonb.AppendMembers(r.members[:0], r.root), 0
	} else {
		r.members, r.at = r.root.AppendMembers(r.members[:0]), 0
	}
	for i := range r.filters {
		if key, exact := r.filters[i].exactText(); exact {
			ordinal := 1 + int64(slices.IndexFunc(r.members, func(m jsonb.Member) bool { return m.Key == key }))
			r.narrow(ordinal, ordinal)
		}
	}
	return len(r.wanted), err
}

func (r *memberRows) skip(n int64) { r.at = int(min(n, int64(len(r.members)))) }

func (r *memberRows) nextMany(texts *bridge.Texts, cells []bridge.Value) (count int, more bool) {
	width, asText := 1+len(r.wanted), r.asText && r.wanted[1] && !r.isPostgres18
	members := r.members[r.at:min(len(r.members), r.at+len(cells)/width)]
	for ; count < len(members) && !texts.Full(); count++ {
		member, row := &members[count], cells[count*width:][:width]
		if !texts.Lend(&row[1], member.Key, 0) {
			texts.Set(&row[1], member.Key, 0)
		}
		switch text, verbatim := member.Value.Verbatim(); {
		case width == 2, asText && verbatim && texts.Lend(&row[2], text, 0):
		case asText && member.Value.Kind() > jsonb.Null:
			text = member.Value.Unquoted(&r.scratch)
			if !texts.Lend(&row[2], text, 0) {
				texts.Set(&row[2], text, 0)
			}
		default:
			r.setValue(texts, &row[2], member.Value)
		}
		if r.root.Err() != nil || r.failure != nil {
			return count, false
		}
		r.number(&row[0])
	}
	r.at += count
	return count, r.at < len(r.members)
}

func (r *memberRows) next(texts *bridge.Texts, row []bridge.Value) (bool, error) {
	if r.at == len(r.members) {
		return false, nil
	}
	member := &r.members[r.at]
	r.item = member.Value
	if texts.Set(&row[0], member.Key, 0); len(row) > 1 {
		r.setValue(texts, &row[1], member.Value)
	}
	r.at++
	return true, r.failure
}
