package builtin

import (
	"fmt"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonbuild"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/nocopy"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// container is a JSON array or object that is being built, by a function or an aggregate.
type container struct {
	shape
	list *jsonbuild.List
	keys []string // of every item, if they must be unique
	// readsOnce leaves JSON text unread until the end. A function that can be indexed must not, as that may respell escapes.
	readsOnce bool
}

// start begins a container in the connection's own buffer, which serves one call at a time.
func (s shape) start(c Call) container {
	built := container{shape: s, list: &c.JSONTools().list}
	built.list.Reset(s.layout)
	return built
}

func (built *container) Add(c Call) error {
	width := 1
	if built.layout.IsObject() {
		width = 2
	}
	for i := 0; i < c.Len(); i += width {
		if err := built.addItem(c, i, i+width-1); err != nil {
			return err
		}
		built.list.EndItem()
		if err := c.CheckSize(len(built.list.Text)); err != nil {
			return err
		}
	}
	return nil
}

func (built *container) addItem(c Call, keyAt, valueAt int) (err error) {
	isNull := c.Storage(valueAt) == StoredNull
	isAbsent := isNull && built.strict
	if !isAbsent {
		built.list.StartItem(isNull)
	}
	ignoresKey := isAbsent && built.layout == jsonbuild.Object && !built.unique // even a NULL one, as PostgreSQL does
	if built.layout.IsObject() && !ignoresKey {
		key, err := built.key(c, keyAt)
		if err != nil {
			return fmt.Errorf("argument %d: %w", keyAt+1, err)
		}
		if built.unique {
			built.keys = append(built.keys, strings.Clone(key))
		}
		if !isAbsent {
			built.list.WriteKey(key)
		}
	}
	switch {
	case isAbsent:
	case built.readsOnce && c.IsJSONText(valueAt):
		built.list.Text = append(built.list.Text, c.Text(valueAt)...)
	default:
		built.list.Text, err = built.appendValue(built.list.Text, c, valueAt)
	}
	return err
}

func (s shape) key(c Call, i int) (string, error) {
	if c.Storage(i) == StoredNull {
		return "", s.nullKey()
	}
	v, err := ToJSON(c, i)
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

func (built *container) Remove(Call) error {
	built.list.DropOldest()
	if built.unique {
		built.keys = built.keys[1:]
	}
	return nil
}

// Result gives NULL for no rows, as PostgreSQL's aggregates do.
func (built *container) Result(c Call) error {
	if built.list.Len() == 0 {
		return nil
	}
	return built.finish(c)
}

// finish reads the text back, which checks the depth, and for jsonb merges duplicate keys.
// Keys are checked only now, since SQLite adds a frame's next row before it removes the last.
func (built *container) finish(c Call) error {
	if built.unique {
		if err := jsonbuild.CheckUnique(built.keys); err != nil {
			return err
		}
	}
	out := c.Scratch()
	*out = built.list.AppendTo((*out)[:0])
	v, err := c.JSONTools().doc.ParseText(nocopy.String(*out))
	if built.isJSONB {
		c.ReturnJSON(v)
	} else {
		c.ReturnJSONText(nocopy.String(*out))
	}
	return err
}
