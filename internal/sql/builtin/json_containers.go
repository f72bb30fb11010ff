package builtin

import (
	"fmt"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonbuild"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/nocopy"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// gathering is an array or an object in the making.
type gathering struct {
	shape
	list *jsonbuild.List
	keys []string // of every item, if they must be unique
	// readsOnce leaves JSON text unread until the end. A function that can be indexed must not, as that may respell escapes.
	readsOnce bool
}

// start begins a container in the connection's own buffer, which serves one call at a time.
func (s shape) start(c Call) gathering {
	g := gathering{shape: s, list: &c.JSONTools().list}
	g.list.Reset(s.layout)
	return g
}

func (g *gathering) Add(c Call) error {
	width := 1
	if g.layout.IsObject() {
		width = 2
	}
	for i := 0; i < c.Len(); i += width {
		if err := g.addItem(c, i, i+width-1); err != nil {
			return err
		}
		g.list.EndItem()
		if err := c.CheckSize(len(g.list.Text)); err != nil {
			return err
		}
	}
	return nil
}

func (g *gathering) addItem(c Call, keyAt, valueAt int) (err error) {
	isNull := c.Storage(valueAt) == StoredNull
	isAbsent := isNull && g.strict
	if !isAbsent {
		g.list.StartItem(isNull)
	}
	ignoresKey := isAbsent && g.layout == jsonbuild.Object && !g.unique // even a NULL one, as PostgreSQL does
	if g.layout.IsObject() && !ignoresKey {
		key, err := g.key(c, keyAt)
		if err != nil {
			return fmt.Errorf("argument %d: %w", keyAt+1, err)
		}
		if g.unique {
			g.keys = append(g.keys, strings.Clone(key))
		}
		if !isAbsent {
			g.list.WriteKey(key)
		}
	}
	switch {
	case isAbsent:
	case g.readsOnce && c.IsJSONText(valueAt):
		g.list.Text = append(g.list.Text, c.Text(valueAt)...)
	default:
		g.list.Text, err = g.appendValue(g.list.Text, c, valueAt)
	}
	return err
}

func (s shape) key(c Call, i int) (string, error) {
	if c.Storage(i) == StoredNull {
		return "", s.nullKey()
	}
	v, err := c.ToJSON(i)
	if v.IsContainer() {
		return "", sqlstate.InvalidParameter.Errorf("a key must be text or a number")
	}
	return v.Unquoted(c.Scratch()), err
}

func (s shape) nullKey() error {
	if s.isJSONB {
		return sqlstate.InvalidParameter.Errorf("a key cannot be NULL")
	}
	return sqlstate.NullNotAllowed.Errorf("a key cannot be NULL")
}

func (g *gathering) Remove(Call) error {
	g.list.DropOldest()
	if g.unique {
		g.keys = g.keys[1:]
	}
	return nil
}

// Result gives NULL for no rows, as PostgreSQL's aggregates do.
func (g *gathering) Result(c Call) error {
	if g.list.Len() == 0 {
		return nil
	}
	return g.finish(c)
}

// finish reads the text back, which checks the depth, and for jsonb merges duplicate keys.
// Keys are checked only now, since SQLite adds a frame's next row before it removes the last.
func (g *gathering) finish(c Call) error {
	if g.unique {
		if err := jsonbuild.CheckUnique(g.keys); err != nil {
			return err
		}
	}
	out := c.Scratch()
	*out = g.list.AppendTo((*out)[:0])
	v, err := c.JSONTools().doc.ParseText(nocopy.String(*out))
	if g.isJSONB {
		c.ReturnJSON(v)
	} else {
		c.ReturnJSONText(nocopy.String(*out))
	}
	return err
}
