package vtab

import (
	"maps"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/track"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// The table function of this name, with the arguments (prefix, seal), is one row: the [track.Health] of a view or an index.
// It is part of the stored format. The hooks ask for each row that is written, so the answer is
// remembered. It can change only with the schema, and SQLite then plans the write again.
var ownerHealth = tableFunction{
	signature: signature{Name: track.ExtensionFunction, Args: []string{"prefix", "seal"}, Optional: 1},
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

// jsonb_stream_health(prefix) is the same, as the hooks of format 2 call it.
var format2Health = ownerHealth.named("jsonb_stream_health")

// The scalar function of that name is true. The triggers of a source call it, so that its name is in their first error.
var extensionIsLoaded = scalarFunction{
	signature: signature{Name: track.ExtensionFunction},
	Flags:     pure,
	Call: func(_ *workspace, _ []bridge.Value, result *bridge.Result) error {
		result.Value.SetInt(1)
		return nil
	},
}

// healthMemo remembers the health of the views and indexes that a connection writes to.
type healthMemo struct {
	// holders lists, for each prefix, the schemas that have an owner with it. It is forgotten whenever a hook is planned.
	holders  map[string][]*schemaHealth
	attached []string
	schemas  map[string]*schemaHealth
}

type schemaHealth struct {
	name string
	// fingerprint changes whenever an owner's health may have. The schema's version would not do: a number is used again after a rollback.
	fingerprint string
	verified    bool // since the last plan
	owners      map[string]track.Health
	// skippable says for which owners a temporary trigger may skip the hooks. It is nil if the connection has no temp schema.
	skippable map[string]bool
}

type healthRow struct {
	*call
	health track.Health
	given  bool
}

func (r *healthRow) start(args []bridge.Value) (_ int, err error) {
	r.given = false
	r.health, err = r.healthOf(args[0].Bytes(), args[1:])
	if bridge.CodeOf(err) == bridge.Denied {
		// An authorizer may forbid reading the schema, and the owner must still be kept current.
		r.health, err = track.Health{HasNewerKey: true}, nil
	}
	return len(r.wanted), err
}

func (r *healthRow) next(texts *bridge.Texts, row []bridge.Value) (bool, error) {
	if r.given {
		return false, nil
	}
	r.given = true
	if row[0].SetNull(); r.health.Fault != "" {
		texts.Set(&row[0], string(r.health.Fault), 0)
	}
	row[1].SetInt(bit(r.health.HasNewerKey))
	row[2].SetInt(bit(r.health.MayBeSkipped))
	return true, nil
}

// healthOf is not told which schema the hook is in, and an attached copy of the database has the same prefixes.
// The hook's schema is one that is being written, and seal is what the hook has read there, if its format passes that.
//
// If several schemas still qualify, the hook is taken to be that of a current owner. To follow a write does a stale owner no harm,
// since its fault stays in its schema. But to miss one would make a current owner stale.
// A trigger that may skip the hooks counts in any of them, since an index that missed a write unnoticed would hide rows.
func (s *Session) healthOf(prefix string, seal []bridge.Value) (health track.Health, err error) {
	holders, err := s.schemasHolding(prefix)
	health.Fault = track.Damaged
	for _, holder := range holders {
		if len(holders) > 1 && s.conn.TransactionState(holder.name) != bridge.TransactionWrite {
			continue
		}
		h, err := holder.healthOf(s.conn, prefix)
		if err != nil {
			return h, err
		}
		hasTempTrigger, err := holder.hasSkippingTempTrigger(s.conn, prefix)
		if err != nil {
			return h, err
		}
		health.HasNewerKey = health.HasNewerKey || h.HasNewerKey
		health.MayBeSkipped = health.MayBeSkipped || hasTempTrigger || h.MayBeSkipped
		if fitsSeal(h.Fault, seal) && precedence[h.Fault] >= precedence[health.Fault] {
			health.Fault = h.Fault
		}
	}
	return health, err
}

// precedence says which fault to report when the hook's schema is in doubt. Renumbered is
// the exception to the rule above: such a view would show wrong changes to the user's triggers.
var precedence = map[track.Fault]int{track.Renumbered: 2, "": 1}

// fitsSeal reports whether an owner with this fault could have the rowid in its seal that a hook has read.
func fitsSeal(fault track.Fault, seal []bridge.Value) bool {
	switch {
	case len(seal) == 0:
		return true
	case seal[0].Kind() == bridge.Null:
		return fault != "" && fault != track.Renumbered
	}
	return fault != track.Renumbered || seal[0].Int() != track.SealRowid
}

func (s *Session) schemasHolding(prefix string) (holders []*schemaHealth, err error) {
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

// schemasOf allows for an authorizer that forbids every pragma.
func schemasOf(conn *bridge.Conn) ([]string, error) {
	schemas, err := conn.Schemas()
	if bridge.CodeOf(err) == bridge.Denied {
		return []string{"main", "temp"}, nil
	}
	return schemas, err
}

func (m *healthMemo) listSchemas(conn *bridge.Conn) (err error) {
	if m.attached, err = schemasOf(conn); err != nil {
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
			m.schemas[name].fingerprint, m.schemas[name].owners = last.fingerprint, last.owners
		}
	}
	return nil
}

func (h *schemaHealth) healthOf(conn *bridge.Conn, prefix string) (found track.Health, err error) {
	if !h.verified {
		if err := h.verify(conn); err != nil {
			return found, err
		}
	}
	found, known := h.owners[prefix]
	if known {
		return found, nil
	}
	found, err = track.HealthOf(conn, h.name, prefix)
	if bridge.CodeOf(err) == bridge.Failed {
		return track.Health{Fault: track.Damaged}, nil
	}
	if err == nil {
		h.owners[strings.Clone(prefix)] = found
	}
	return found, err
}

func (h *schemaHealth) hasSkippingTempTrigger(conn *bridge.Conn, prefix string) (bool, error) {
	if has, known := h.skippable[prefix]; known || h.skippable == nil {
		return has, nil
	}
	has, err := track.HasSkippingTempTrigger(conn, h.name, prefix)
	if err == nil {
		h.skippable[strings.Clone(prefix)] = has
	}
	return has, err
}

// fingerprintOfSchema has the name and place of every object, and the text of the user's. It is compared, and never searched.
const fingerprintOfSchema = `
	SELECT group_concat(rowid || name || tbl_name || iif(instr(name, '` + helper.NamePrefix + `') = 1, '', ifnull(sql, ''))) FROM `

// verify forgets what is known of the schema's owners, unless the schema is as it was.
func (h *schemaHealth) verify(conn *bridge.Conn) error {
	fingerprint, err := conn.Texts(fingerprintOfSchema + sqltoken.QuoteName(h.name) + ".sqlite_master")
	if err != nil {
		return err
	}
	if fingerprint[0] != h.fingerprint || h.owners == nil {
		h.fingerprint, h.owners = fingerprint[0], map[string]track.Health{}
	}
	// REFRESH may cure a fault and leave the same fingerprint.
	maps.DeleteFunc(h.owners, func(_ string, known track.Health) bool { return known.Fault != "" })
	h.verified = true
	return nil
}
