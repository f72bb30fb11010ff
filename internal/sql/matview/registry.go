package matview

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

const (
	kindSource = "source"
	kindView   = "materialized view"

	registryTable = helper.NamePrefix + "streams"

	// maxEntries is SQLite's limit on the arms of a compound SELECT, which the registry's views are.
	maxEntries = 500
)

// entry is a row of the registry.
type entry struct {
	name, kind string
	base       string // a view's table
	dialect    string
	definition string // the statement, as it was written
}

// prefix starts the name of everything that serves e. The digest keeps one name's from starting another's.
func (e entry) prefix() string {
	digest := sha256.Sum256([]byte(sqltoken.FoldName(e.name)))
	return helper.NamePrefix + e.name + "$" + hex.EncodeToString(digest[:3]) + "$"
}

// part returns the quoted name of one of those things.
func (e entry) part(role string) string { return quote(e.prefix() + role) }

func readEntries(db Database) (entries []entry, err error) {
	if db.Table("main", registryTable) == nil {
		return nil, nil
	}
	rows, err := db.Rows(`SELECT version, name, kind, base, dialect, definition FROM main.` + quote(registryTable) + ` ORDER BY rowid`)
	for _, row := range rows {
		if row[0] != strconv.Itoa(formatVersion) {
			return nil, sqlstate.FeatureNotSupported.Errorf("%s is stored in format %s; upgrade sqlite-jsonb", excerpt.Quoted(row[1]), row[0])
		}
		entries = append(entries, entry{row[1], row[2], row[3], row[4], row[5]})
	}
	return entries, err
}

func (p *builder) readRegistry() {
	var err error
	p.entries, err = readEntries(p.db)
	p.Fail(err)
}

// CheckDropTable refuses a plain DROP TABLE that would break a source or a materialized view.
func CheckDropTable(statement string, db Database) error {
	p := &builder{Reader: sqltoken.NewReader(statement), db: db}
	if !p.Accept("DROP TABLE") {
		return nil
	}
	p.Accept("IF EXISTS")
	name := p.name()
	entries, _ := readEntries(db) // only a failure that may pass is a reason to keep the table
	for _, e := range entries {
		if p.Err() == nil && (sqltoken.SameName(e.name, name) || sqltoken.SameName(e.base, name)) {
			return codeDependents.Errorf("DROP TABLE: the %s %s needs it; use DROP %s first", e.kind, excerpt.Quoted(e.name), strings.ToUpper(e.kind))
		}
	}
	return db.Err()
}

func (p *builder) find(name string) (entry, bool) {
	at := slices.IndexFunc(p.entries, func(e entry) bool { return sqltoken.SameName(e.name, name) })
	if at < 0 {
		return entry{}, false
	}
	return p.entries[at], true
}

func (p *builder) require(name, kind string) entry {
	e, _ := p.find(name)
	if e.kind != kind {
		p.Fail(codeNoSuch.Errorf("there is no %s %s", kind, excerpt.Quoted(name)))
	}
	return e
}

// newEntry reads the name after CREATE. It reports false if there is to be nothing to do.
func (p *builder) newEntry(kind string) (e entry, create bool) {
	mayExist := p.Accept("IF NOT EXISTS")
	e = entry{name: p.name(), kind: kind, dialect: p.dialect.String()}
	e.definition = strings.TrimSuffix(strings.TrimSpace(p.sql[sqltoken.Next(p.sql, 0).Start:]), ";")
	switch exists := p.db.Table("main", e.name) != nil; {
	case exists && mayExist:
		for p.Take().Kind != sqltoken.End {
		}
		return e, false
	case exists:
		p.Fail(codeExists.Errorf("%s exists already", excerpt.Quoted(e.name)))
	case len(p.entries) == maxEntries:
		p.Fail(sqlstate.LimitExceeded.Errorf("a database can have no more sources and views than the limit of %d", maxEntries))
	}
	return e, p.Err() == nil
}

func (p *builder) dependents(base string) []entry {
	return slices.DeleteFunc(slices.Clone(p.entries), func(e entry) bool { return e.kind != kindView || !sqltoken.SameName(e.base, base) })
}

func (p *builder) drop(kind string) {
	mayBeMissing := p.Accept("IF EXISTS")
	name := p.name()
	cascade := !p.Accept("RESTRICT") && p.Accept("CASCADE")
	if _, exists := p.find(name); !exists && mayBeMissing {
		return
	}
	e := p.require(name, kind)
	for _, view := range p.dependents(name) {
		if !cascade {
			p.Fail(codeDependents.Errorf("the materialized view %s reads it; drop that first, or add CASCADE", excerpt.Quoted(view.name)))
		}
		p.remove(view)
	}
	p.remove(e)
}

func (p *builder) remove(e entry) {
	// Triggers go first, and so before the tables that would take them along.
	for _, object := range p.rows(`SELECT type, name FROM main.sqlite_master WHERE instr(name, ?) = 1 ORDER BY type <> 'trigger', type`, e.prefix()) {
		p.add("DROP %s IF EXISTS main.%s", object[0], quote(object[1]))
	}
	p.add("DROP TABLE IF EXISTS main.%s", quote(e.name))
	p.entries = slices.DeleteFunc(p.entries, func(other entry) bool { return other == e })
}

// writeRegistry makes the registry afresh, or with no entries left, leaves none of it.
func (p *builder) writeRegistry() {
	if len(p.Statements) == 0 || p.keepsRegistry {
		return
	}
	table := "main." + quote(registryTable)
	p.add("DROP VIEW IF EXISTS main.jsonb_streams; DROP VIEW IF EXISTS main.jsonb_stream_log; DROP TABLE IF EXISTS %s", table)
	if len(p.entries) == 0 {
		return
	}
	p.add("CREATE TABLE %s (version INTEGER, name TEXT, kind TEXT, base TEXT, dialect TEXT, definition TEXT)", table)
	for _, e := range p.entries {
		p.add("INSERT INTO %s VALUES (%d, %s, %s, nullif(%s, ''), %s, %s)",
			table, formatVersion, literal(e.name), literal(e.kind), literal(e.base), literal(e.dialect), literal(e.definition))
	}
	p.add("CREATE VIEW main.jsonb_streams (name, kind, base, watermark, row_count, late_rows, warnings, version, definition) AS %s",
		joined(p.entries, " UNION ALL ", func(_ int, e entry) string {
			return fmt.Sprintf(`SELECT name, kind, base, rtrim(rtrim(strftime('%%Y-%%m-%%d %%H:%%M:%%f', watermark / 1e6, 'unixepoch'), '0'), '.'),
  (SELECT count(*) FROM %s), late, (SELECT count(*) FROM %s), version, definition FROM %s, %s WHERE name = %s`,
				quote(e.name), e.part("log"), quote(registryTable), e.part("state"), literal(e.name))
		}))
	p.add("CREATE VIEW main.jsonb_stream_log (name, source_row, sqlstate, message) AS %s",
		joined(p.entries, " UNION ALL ", func(_ int, e entry) string {
			return fmt.Sprintf("SELECT %s, source_row, sqlstate, message FROM %s", literal(e.name), e.part("log"))
		}))
}

// addState makes the tables that every entry has. A watermark is in microseconds since 1970.
func (p *builder) addState(e entry, watermark string) {
	p.add("CREATE TABLE main.%s (id INTEGER PRIMARY KEY, watermark INTEGER, late INTEGER, busy INTEGER)", e.part("state"))
	p.add("INSERT INTO main.%s VALUES (1, %s, 0, 0)", e.part("state"), watermark)
	p.add("CREATE TABLE main.%s (source INTEGER, source_row, sqlstate TEXT, message TEXT)", e.part("log"))
	p.entries = append(p.entries, e)
}

// advance is the statement that moves a watermark on to offer, if that is later.
func advance(state, offer string) string {
	return fmt.Sprintf("UPDATE %s SET watermark = %s WHERE id = 1 AND coalesce(watermark < %[2]s, %[2]s IS NOT NULL)", state, offer)
}

func (p *builder) addTrigger(e entry, role, when string, body ...string) {
	body = slices.DeleteFunc(body, func(statement string) bool { return statement == "" })
	p.add("CREATE TRIGGER main.%s %s BEGIN\n  %s;\nEND", e.part(role), when, strings.Join(body, ";\n  "))
}
