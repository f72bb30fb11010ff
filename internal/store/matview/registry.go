package matview

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/track"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

const (
	kindSource = "source"
	kindView   = track.KindView

	// Registry is the table that lists a schema's sources and views. It exists only while there are any.
	Registry = helper.NamePrefix + "streams"

	// maxEntries is SQLite's limit on the arms of a compound SELECT, which the registry's views are.
	maxEntries = 500
)

// The triggers without which a source, or a view of format 1, is stale.
var (
	sourceRoles      = []string{"insert", "update"}
	firstFormatRoles = []string{"insert", "update", "move", "delete", "no_insert"}
)

// entry is a source or a view. The registry knows it by its stem.
type entry struct {
	track.Owner
	version    int
	kind       string
	dialect    string
	definition string

	// name is that of its own table, and base that of a view's, after any rename.
	name, base string
	// hasTable is false if its own table has been dropped. A table of that name is then the user's.
	hasTable bool
	fault    track.Fault
	tracked  track.Tracked // of a view, from format 2 on
	// timeColumn is the last known name of a source's, if that is on record.
	timeColumn string
}

// lastTable is the registry's column base: the table of a view, or of a source that has been renamed.
func (e entry) lastTable() string {
	if e.kind == kindSource && e.name != e.Stem {
		return e.name
	}
	return e.base
}

func (e entry) syntax() dialect.Dialect {
	d, _ := dialect.Parse(e.dialect)
	return d
}

// ownTableTrigger returns the role of a trigger on the entry's own table. Its tbl_name in sqlite_master follows that table's renames.
func (e entry) ownTableTrigger() string {
	if e.kind == kindSource {
		return "insert"
	}
	return track.ReadOnlyRole
}

// isTracked reports whether package track follows the entry's table, as it does for a view of format 2 or later.
func (e entry) isTracked() bool { return e.kind == kindView && e.version > 1 }

// requiredTriggers returns the roles of the triggers without which an entry that is not tracked is stale.
func (e entry) requiredTriggers() []string {
	if e.kind == kindSource {
		return sourceRoles
	}
	return firstFormatRoles
}

func readEntries(db track.Database, schemaName string) ([]entry, error) {
	// These are what followRenames goes by.
	const isWitness = "type = 'table' OR instr(name, ?1) = 1 AND (substr(name, -6) = 'insert' OR substr(name, -length(?2)) = ?2)"
	objects, err := schema.Select(db, schemaName, isWitness, helper.NamePrefix, track.NamesRole)
	if !slices.ContainsFunc(objects, func(o schema.Object) bool { return o.Name == Registry }) {
		return nil, err
	}
	entries, err := registered(db, schemaName)
	if err != nil {
		return nil, err
	}
	byName := map[string]schema.Object{}
	for _, object := range objects {
		byName[sqltoken.FoldName(object.Name)] = object
	}
	for i := range entries {
		e := &entries[i]
		e.followRenames(func(name string) schema.Object { return byName[sqltoken.FoldName(name)] })
		if !e.isTracked() {
			rows, err := db.Rows("SELECT " + e.hasRequiredTriggers(quote(schemaName)+"."))
			if err != nil {
				return nil, err
			}
			e.fault = map[string]track.Fault{"0": track.Unhooked}[rows[0][0]]
		}
	}
	return entries, nil
}

// followRenames finds the current names of the entry's tables from the triggers on them. If a rebuild has dropped those, it takes
// the last recorded name, provided that such a table exists: a tool may have renamed the old table only in order to drop it.
func (e *entry) followRenames(named func(string) schema.Object) {
	last, columns := track.RecordedNames(named(e.Prefix() + track.NamesRole))
	table := cmp.Or(named(e.Prefix()+"insert").Table, named(last).Name, e.base)
	ownTable := named(e.Prefix() + e.ownTableTrigger()).Table
	e.hasTable = ownTable != ""
	if e.kind == kindView {
		e.name, e.base = cmp.Or(ownTable, e.tracked.Name, e.Stem), table
		return
	}
	e.name, e.base = cmp.Or(table, e.Stem), ""
	if len(columns) > 0 {
		e.timeColumn = columns[0]
	}
}

// registered returns the registry's rows, and any view that lacks one, as after a restore of the schema alone.
func registered(db track.Database, schema string) (entries []entry, err error) {
	rows, err := db.Rows("SELECT version, name, kind, base, dialect, definition FROM " +
		quote(schema) + "." + quote(Registry) + " ORDER BY rowid")
	if err != nil {
		return nil, err
	}
	for _, row := range rows {
		version, _ := strconv.Atoi(row[0])
		if version < 1 || version > track.Version {
			return nil, track.NeedsUpgrade(row[1], row[0])
		}
		entries = append(entries, entry{
			Owner: track.Owner{Schema: schema, Stem: row[1]}, version: version,
			kind: row[2], base: row[3], dialect: row[4], definition: row[5], fault: track.Damaged,
		})
	}
	owners, err := track.List(db, schema)
	for _, o := range owners {
		if o.Kind != kindView {
			continue
		}
		at := slices.IndexFunc(entries, func(e entry) bool { return e.Owner == o.Owner })
		if at < 0 {
			at, entries = len(entries), append(entries, entry{
				Owner: o.Owner, version: o.Version,
				kind: kindView, base: o.Table, dialect: o.Dialect, definition: o.Definition,
			})
		}
		entries[at].tracked, entries[at].fault = o, o.Fault
	}
	return entries, err
}

// hasRequiredTriggers returns a SQL condition. The schema is empty, or is quoted and ends in a dot.
func (e entry) hasRequiredTriggers(schema string) string {
	names := track.Joined(e.requiredTriggers(), ", ", func(_ int, role string) string { return literal(e.Prefix() + role) })
	return e.SQL("(SELECT count(*) = {count} FROM {schema}sqlite_master WHERE name IN ({names}))",
		"count", strconv.Itoa(len(e.requiredTriggers())), "schema", schema, "names", names)
}

func (b *builder) readRegistry() {
	var err error
	b.entries, err = readEntries(b.db, "main")
	b.Fail(err)
}

// expectRoomForRegistry refuses the first source or view if the user has an object named like one of our listings, which we would drop.
func (b *builder) expectRoomForRegistry() {
	if b.db.Table("main", Registry) != nil {
		return
	}
	taken, err := schema.Select(b.db, "main", "lower(name) IN ('jsonb_streams', 'jsonb_stream_log')")
	b.Fail(err)
	for _, object := range taken {
		isOurs := func(word string) bool { return strings.HasPrefix(word, helper.NamePrefix) }
		if !slices.ContainsFunc(slices.Collect(object.Words()), isOurs) { // a listing that has outlived the registry names our tables
			b.Fail(sqlstate.DuplicateTable.Errorf("it needs the name %s; rename or drop that %s", object.Name, object.Kind))
		}
	}
}

// find returns the entry of a name. It prefers one that still has its table to one whose table was dropped.
func (b *builder) find(name string) (found entry, exists bool) {
	for _, e := range b.entries {
		if sqltoken.SameName(e.name, name) && !found.hasTable {
			found, exists = e, true
		}
	}
	return found, exists
}

func (b *builder) indexOf(e entry) int {
	return slices.IndexFunc(b.entries, func(other entry) bool { return other.Owner == e.Owner })
}

func (b *builder) require(name, kind string) entry {
	e, _ := b.find(name)
	if e.kind != kind {
		b.Fail(sqlstate.UndefinedTable.Errorf("there is no %s %s", kind, excerpt.Quoted(name)))
	}
	return e
}

// newEntry reads the name after CREATE. It reports false after an error, or if IF NOT EXISTS leaves nothing to do.
func (b *builder) newEntry(kind string) (e entry, create bool) {
	mayExist := b.Accept("IF NOT EXISTS")
	e = entry{version: track.Version, name: b.name(), kind: kind, dialect: b.dialect.String(), hasTable: true}
	e.definition = strings.TrimSuffix(strings.TrimSpace(b.sql[sqltoken.Next(b.sql, 0).Start:]), ";")
	switch exists := b.db.Table("main", e.name) != nil; {
	case exists && mayExist:
		for b.Take().Kind != sqltoken.End {
		}
		return e, false
	case exists:
		b.Fail(sqlstate.DuplicateTable.Errorf("%s exists already", excerpt.Quoted(e.name)))
	case len(b.entries) == maxEntries:
		b.Fail(sqlstate.LimitExceeded.Errorf(
			"a database can have no more sources and views than the limit of %d", maxEntries))
	}
	b.expectRoomForRegistry()
	if remains, found := b.find(e.name); found {
		b.remove(remains) // its table has been dropped
		e.Owner = remains.Owner
		return e, b.Err() == nil
	}
	var err error
	e.Owner, err = track.NewOwner(b.db, "main", e.name)
	b.Fail(err)
	return e, b.Err() == nil
}

func (b *builder) dependents(base string) []entry {
	return slices.DeleteFunc(slices.Clone(b.entries), func(e entry) bool {
		return e.kind != kindView || !sqltoken.SameName(e.base, base)
	})
}

// addState makes the tables that every entry has. A watermark is in microseconds since 1970.
func addState(s *track.Script, watermark string) {
	s.Create("TABLE", "state", "(id INTEGER PRIMARY KEY, watermark INTEGER, late INTEGER, busy INTEGER)")
	s.Add("INSERT INTO " + s.Qualified("state") + " VALUES (1, " + watermark + ", 0, 0)")
	s.Create("TABLE", "log", "(source INTEGER, source_row, sqlstate TEXT, message TEXT)")
}
