package vtab

import (
	"sync"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
)

// Entry is a SQL function or table that a session can register.
type Entry interface {
	register(s *Session) error
}

// Register adds entries to the session's connection.
func (s *Session) Register(entries ...Entry) error {
	for _, entry := range entries {
		if err := entry.register(s); err != nil {
			return err
		}
	}
	return nil
}

// definition is one SQL name. Its declaration serves every connection, and body is called
// for a connection only when that first uses the name.
type definition struct {
	bridge.Declaration
	body func(s *Session) bridge.Body
}

// family is a function, or several that are written as one, such as a function and its _tz form.
type family interface {
	definitions() []definition
}

func definitionsOf[F family](families ...F) (all []definition) {
	for _, f := range families {
		all = append(all, f.definitions()...)
	}
	return all
}

// bundle is an entry of many functions. All of the work for each is done once in the process, and not for each connection.
type bundle struct {
	layOut func() (*bridge.Set, []definition)
}

func bundleOf(families ...family) *bundle {
	return &bundle{sync.OnceValues(func() (*bridge.Set, []definition) {
		definitions := definitionsOf(families...)
		declarations := make([]bridge.Declaration, len(definitions))
		for i, d := range definitions {
			declarations[i] = d.Declaration
		}
		return bridge.NewSet(declarations...), definitions
	})}
}

func (b *bundle) register(s *Session) error {
	set, definitions := b.layOut()
	return s.conn.Register(set, func(place int) bridge.Body { return definitions[place].body(s) })
}

// defineTable defines a table whose connect gets the table's name and the arguments of USING.
func defineTable(name string, form bridge.Form, connect func(s *Session, table string, args []string) (bridge.Table, error)) []definition {
	return []definition{{bridge.Declaration{Name: name, Form: form}, func(s *Session) bridge.Body {
		return bridge.Body{Connect: func(table string, args []string) (bridge.Table, error) { return connect(s, table, args) }}
	}}}
}
