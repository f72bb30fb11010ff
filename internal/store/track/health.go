package track

import (
	"encoding/json"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Description is what an owner is. It is kept in the schema, as the view about.
type Description struct {
	// Kind is "materialized view" or "index".
	Kind, Name string
	// Definition is the statement that made it, in the Dialect of that name.
	Dialect, Definition string
}

// Fault is why an owner is stale, or empty if it is not.
type Fault string

// The faults.
const (
	Unhooked   Fault = "unhooked"
	Damaged    Fault = "damaged"
	Renumbered Fault = "renumbered"
	Unsealed   Fault = "unsealed"
)

// Reason says it in words.
func (f Fault) Reason() string {
	switch f {
	case Unhooked:
		return "its table was dropped or rebuilt"
	case Renumbered:
		return "it was restored from a dump without rowids"
	case Unsealed:
		return "it has missed a write"
	}
	return "a part of it was dropped or changed"
}

// HealthFunction gives the hooks an owner's fault, has_newer_key and may_be_skipped,
// without reading the schema for each row.
const HealthFunction = "jsonb_stream_health"

func (t *Tracker) health() string { return HealthFunction + "(" + literal(t.Prefix()) + ")" }

// The seal is a table of one row, whose rowid a plain .dump turns into 1. Its index and its trigger are
// marks in sqlite_master, where VACUUM and .dump keep the order among indexes and among triggers.
const (
	SealRole = "seal"
	// AboutRole is that of the view that judges it.
	AboutRole = "about"

	sealIndex, sealTrigger = "seal_index", "seal_trigger"
)

// about needs no extension. A hook that is newer than the seal was made again, and may have missed writes.
// Under legacy_alter_table a rename moves a hook, and leaves its body reading the old name.
// It has no WITH, which SQLite refuses in a statement of 1,000 cursors, as a listing of many owners is.
const about = `AS SELECT
	{version} AS version, {stem} AS stem, {kind} AS kind, {name} AS name, {dialect} AS dialect,
	{definition} AS definition, {table} AS base, {reads} AS reads,
	(SELECT CASE
		WHEN (sum(name IN ({hooks})) = {hookCount}
			AND max(iif(name IN ({hooks}), rowid, NULL)) < max(iif(name = {sealTrigger}, rowid, NULL))
			AND max(name = {deleteHook} AND instr(sql, 'FROM "' || replace(tbl_name, '"', '""') || '" AS {alias}'))
		) IS NOT 1 THEN 'unhooked'
		WHEN count(*) <> {objectCount} OR NOT ({sound}) THEN 'damaged'
		WHEN NOT EXISTS (SELECT 1 FROM {seal}) THEN 'unsealed'
		WHEN {needsRowids} AND NOT EXISTS (SELECT 1 FROM {seal} WHERE rowid = 2) THEN 'renumbered'
	END FROM {master} WHERE name > {prefix} AND name < {afterPrefix}) AS fault,
	EXISTS (
		SELECT 1 FROM {master} WHERE type = 'index' AND sql LIKE 'CREATE UNIQUE %'
		AND rowid > (SELECT rowid FROM {master} WHERE name = {sealIndex})
		AND tbl_name = (SELECT tbl_name FROM {master} WHERE name = {deleteHook}) COLLATE NOCASE) AS has_newer_key`

func (t *Tracker) seal(d Description, m Maintenance) {
	t.Create("TABLE", SealRole, "(mark)")
	t.Add("INSERT INTO " + t.Qualified(SealRole) + " (rowid) VALUES (2)")
	t.Pin(sealIndex, t.Prefix()+SealRole)
	t.Trigger(sealTrigger, t.SQL("AFTER UPDATE ON {seal}"), "SELECT 1")

	named := func(role string) string { return literal(t.Prefix() + role) }
	reads, _ := json.Marshal(t.Reads) // strings cannot fail to marshal
	sound, needsRowids := "1", "0"
	if m.Sound != "" {
		sound = m.Sound
	}
	if m.NeedsRowids || t.hasLooseRowids() {
		needsRowids = "1"
	}
	t.Create("VIEW", AboutRole, t.SQL(about, "master", t.Master(),
		"version", strconv.Itoa(Version), "stem", literal(t.Stem), "kind", literal(d.Kind), "name", literal(d.Name),
		"dialect", literal(d.Dialect), "definition", literal(d.Definition),
		"table", literal(t.Table.Name), "reads", literal(string(reads)),
		"hooks", Joined(hookRoles, ", ", func(_ int, role string) string { return named(role) }),
		"hookCount", strconv.Itoa(len(hookRoles)), "deleteHook", named("delete"), "alias", Alias,
		"sealTrigger", named(sealTrigger), "sealIndex", named(sealIndex),
		"prefix", named(""), "afterPrefix", literal(strings.TrimSuffix(t.Prefix(), "$")+"%"),
		"objectCount", strconv.Itoa(t.objects+1), "sound", sound, "needsRowids", needsRowids))
}

const hasItsRowid = `NOT EXISTS (
		SELECT 1 FROM {master} WHERE type = 'table' AND lower(sql) GLOB {asWord}
		AND name = (SELECT tbl_name FROM {master} WHERE name = {hook}) COLLATE NOCASE)`

// HasItsRowid returns a condition for [Maintenance.Sound]. An old SQLite lets
// ADD COLUMN take the name by which the hooks know the rowid.
func (t *Tracker) HasItsRowid() string {
	name := t.Table.Key[0].Name
	if !t.hasLooseRowids() || strings.Contains(strings.ToLower(t.Table.definition), name) {
		return "1"
	}
	return t.SQL(hasItsRowid, "master", t.Master(), "hook", literal(t.Prefix()+"insert"),
		"asWord", literal("*[^a-z0-9_]"+name+"[^a-z0-9_]*"))
}

// Tracked is an owner as a database has it.
type Tracked struct {
	Owner
	Description
	// Fault changes only together with the schema, but for [Tracker.UnsealIfSkippable].
	Fault Fault
	// Table and Reads are the names of today, or the last that were known. Defined has those in the Definition.
	Table   string
	Reads   []string
	Defined struct {
		Table string
		Reads []string
	}
}

const (
	isAbout   = `type = 'view' AND name GLOB '` + helper.NamePrefix + `*$` + AboutRole + `'`
	isWitness = `name GLOB '` + helper.NamePrefix + `*'
		AND (name GLOB '*$update' OR name GLOB '*$` + NamesRole + `' OR type = 'table')`
)

// List returns the owners in a schema, oldest first.
func List(db Database, schema string) (owners []Tracked, err error) {
	views, err := Objects(db, schema, isAbout)
	if len(views) == 0 {
		return nil, err
	}
	objects, err := Objects(db, schema, isWitness)
	if err != nil {
		return nil, err
	}
	byName := map[string]Object{}
	for _, object := range objects {
		byName[object.Name] = object
	}
	for _, view := range views {
		o, err := described(view)
		if err != nil {
			return nil, err
		}
		if table, reads := RecordedNames(byName[o.Prefix()+NamesRole]); table != "" && len(reads) == len(o.Reads) {
			o.Table, o.Reads = table, reads
		}
		o.followRenames(byName[o.Prefix()+"update"])
		if o.Fault = Damaged; byName[o.Prefix()+SealRole].Name != "" {
			rows, err := db.Rows("SELECT fault FROM " + o.Qualified(AboutRole))
			if err != nil {
				return nil, err
			}
			o.Fault = Fault(rows[0][0])
		}
		owners = append(owners, o)
	}
	return owners, nil
}

// described reads the constants in the text of about, which is there even if the view cannot be run.
func described(view Object) (o Tracked, err error) {
	r := sqltoken.NewReader(view.SQL)
	for r.Token.Kind != sqltoken.End && !r.Accept("AS SELECT") {
		r.Take()
	}
	var version, reads string
	fields := []*string{&version, &o.Stem, &o.Kind, &o.Name, &o.Dialect, &o.Definition, &o.Defined.Table, &reads}
	for _, field := range fields {
		*field = r.Take().Value()
		r.Expect("AS")
		r.Take()
		r.Expect(",")
	}
	if version != strconv.Itoa(Version) {
		return o, NeedsUpgrade(view.Name, version)
	}
	if r.Err() != nil || json.Unmarshal([]byte(reads), &o.Defined.Reads) != nil {
		return o, sqlstate.WrongState.Errorf("the view %s is damaged; drop it", excerpt.Quoted(view.Name))
	}
	o.Schema, o.Table, o.Reads = view.Schema, o.Defined.Table, o.Defined.Reads
	return o, nil
}

// NeedsUpgrade is the error for what a later release has stored.
func NeedsUpgrade(name, version string) error {
	return sqlstate.FeatureNotSupported.Errorf(
		"%s is stored in format %s; upgrade sqlite-jsonb", excerpt.Quoted(name), excerpt.Plain(version))
}

// followRenames reads the head of the update hook, which SQLite edits when the table or a column is renamed.
// It does so even under legacy_alter_table, when it leaves views alone.
func (o *Tracked) followRenames(hook Object) {
	if hook.Name == "" {
		return
	}
	r := sqltoken.NewReader(hook.SQL)
	for r.Token.Kind != sqltoken.End && !r.Accept("UPDATE OF") {
		r.Take()
	}
	o.Table, o.Reads = hook.Table, nil
	for range o.Defined.Reads {
		o.Reads = append(o.Reads, r.Take().Value())
		r.Accept(",")
	}
}

// Finding is a row of jsonb_check: an owner that is stale, or that differs from its table.
type Finding struct {
	Name, Kind, Problem string
	// Missing and Extra count the rows that it lacks, and that it should not have. They are -1 if that is not known.
	Missing, Extra int64
}

// Auditor is what a connection's owner offers to the SQL functions, which are below it.
type Auditor interface {
	// Unrefused returns the owners that are known to be stale, unless the host refuses to read those.
	Unrefused() []Finding
	// Check compares an owner with its table, or each for no name.
	Check(name string) ([]Finding, error)
}
