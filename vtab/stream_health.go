package vtab

import (
	"maps"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/track"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// jsonb_stream_health(prefix) is one row, with what the view about says of an owner of package track.
// It is part of the stored format. The hooks ask for each row that is written, so the answer is
// remembered. It can change only with the schema, and SQLite then plans the write again.
var streamHealth = tableFunction{
	signature: signature{Name: track.HealthFunction, Args: []string{"prefix"}},
	Columns: []column{
		{Name: "fault", Type: "TEXT"}, {Name: "has_newer_key", Type: "INTEGER"}, {Name: "may_be_skipped", Type: "INTEGER"},
	},
	Unguarded: true,
	Check: func(s *Session, _ func(int) *bridge.Value, _ int) error {
		s.health.holders = nil
		return nil
	},
	Rows: func(c *call) rows { return &healthRow{call: c} },
}

type health struct {
	fault        track.Fault
	hasNewerKey  bool
	mayBeSkipped bool
}

// healthMemo is what a connection knows of its owners.
type healthMemo struct {
	// holders has the schemas that hold each prefix, as of the last plan.
	holders  map[string][]*schemaHealth
	attached []string
	schemas  map[string]*schemaHealth
}

type schemaHealth struct {
	name string
	// outline has all of the schema that health depends on. Its version would not do: that comes again after a rollback.
	outline  string
	verified bool // since the last plan
	owners   map[string]health
	// skippable says which owners a temporary trigger endangers, as of the last plan. It is nil without a temp schema.
	skippable map[string]bool
}

type healthRow struct {
	*call
	health
	given bool
}

func (r *healthRow) start(args []bridge.Value) (_ int, err error) {
	r.given = false
	r.health, err = r.healthOf(args[0].Bytes())
	if bridge.CodeOf(err) == bridge.Denied {
		// An authorizer may forbid reading the schema, and the owner must still be kept current.
		r.health, err = health{hasNewerKey: true}, nil
	}
	return len(r.wanted), err
}

func (r *healthRow) next(texts *bridge.Texts, row []bridge.Value) (bool, error) {
	if r.given {
		return false, nil
	}
	r.given = true
	if row[0].SetNull(); r.fault != "" {
		texts.Set(&row[0], string(r.fault), 0)
	}
	row[1].SetInt(bit(r.hasNewerKey))
	row[2].SetInt(bit(r.mayBeSkipped))
	return true, nil
}

// healthOf is not told which schema the hook is in. Of several that hold a prefix, it is one that is being written.
func (s *Session) healthOf(prefix string) (worst health, err error) {
	holders, err := s.holdersOf(prefix)
	if len(holders) == 0 {
		return health{fault: track.Damaged}, err
	}
	for _, schema := range holders {
		if len(holders) > 1 && s.conn.TransactionState(schema.name) != bridge.TransactionWrite {
			continue
		}
		h, err := schema.healthOf(s.conn, prefix)
		if err == nil {
			h.mayBeSkipped, err = schema.mayBeSkipped(s.conn, prefix)
		}
		if err != nil {
			return h, err
		}
		worst = health{max(worst.fault, h.fault), worst.hasNewerKey || h.hasNewerKey, worst.mayBeSkipped || h.mayBeSkipped}
	}
	return worst, nil
}

func (s *Session) holdersOf(prefix string) (holders []*schemaHealth, err error) {
	memo := &s.health
	if holders, known := memo.holders[prefix]; known {
		return holders, nil
	}
	if memo.holders == nil {
		if err := memo.listSchemas(s.conn); err != nil {
			return nil, err
		}
	}
	for _, name := range memo.attached {
		if s.conn.IsTable(name, prefix+track.SealRole) {
			holders = append(holders, memo.schemas[name])
		}
	}
	if holders != nil {
		memo.holders[strings.Clone(prefix)] = holders
	}
	return holders, nil
}

func (m *healthMemo) listSchemas(conn *bridge.Conn) (err error) {
	m.attached, err = conn.Schemas()
	if bridge.CodeOf(err) == bridge.Denied {
		m.attached = []string{"main", "temp"} // an authorizer may forbid every pragma
	} else if err != nil {
		return err
	}
	known := m.schemas
	m.holders, m.schemas = map[string][]*schemaHealth{}, map[string]*schemaHealth{}
	for _, name := range m.attached {
		m.schemas[name] = &schemaHealth{name: name}
		if slices.Contains(m.attached, "temp") {
			m.schemas[name].skippable = map[string]bool{}
		}
		if last := known[name]; last != nil {
			m.schemas[name].outline, m.schemas[name].owners = last.outline, last.owners
		}
	}
	return nil
}

func (h *schemaHealth) healthOf(conn *bridge.Conn, prefix string) (found health, err error) {
	if !h.verified {
		if err := h.verify(conn); err != nil {
			return found, err
		}
	}
	found, known := h.owners[prefix]
	if known {
		return found, nil
	}
	about := sqltoken.QuoteName(h.name) + "." + sqltoken.QuoteName(prefix+track.AboutRole)
	err = conn.Query("SELECT fault, has_newer_key FROM "+about, func(row []bridge.Value) error {
		found = health{fault: track.Fault(strings.Clone(row[0].Bytes())), hasNewerKey: row[1].Int() != 0}
		return nil
	})
	if bridge.CodeOf(err) == bridge.Failed {
		return health{fault: track.Damaged}, nil
	}
	if err == nil {
		h.owners[strings.Clone(prefix)] = found
	}
	return found, err
}

func (h *schemaHealth) mayBeSkipped(conn *bridge.Conn, prefix string) (bool, error) {
	if may, known := h.skippable[prefix]; known || h.skippable == nil {
		return may, nil
	}
	triggers, err := conn.Texts(track.TemporarySkippers(h.name, prefix))
	if err == nil {
		h.skippable[strings.Clone(prefix)] = len(triggers) > 0
	}
	return len(triggers) > 0, err
}

const outlineOfSchema = `
	SELECT group_concat(rowid || name || tbl_name || iif(type = 'index', ifnull(substr(sql, 1, 9), ''), '')) FROM `

// verify forgets what is known of the schema's owners, unless the schema is as it was.
func (h *schemaHealth) verify(conn *bridge.Conn) error {
	outline, err := conn.Texts(outlineOfSchema + sqltoken.QuoteName(h.name) + ".sqlite_master")
	if err != nil {
		return err
	}
	if outline[0] != h.outline || h.owners == nil {
		h.outline, h.owners = outline[0], map[string]health{}
	}
	// REFRESH may cure a fault and leave the same outline.
	maps.DeleteFunc(h.owners, func(_ string, known health) bool { return known.fault != "" })
	h.verified = true
	return nil
}
