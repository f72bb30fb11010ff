package track

import (
	"encoding/json"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// This file writes and reads the view "about", which describes an owner. The description is
// kept in the schema and not in a table, so that it survives a dump of the schema alone.

// Description says what an owner is.
type Description struct {
	// Kind is [KindView] or [KindIndex].
	Kind, Name string
	// Definition is the statement that made it, in the Dialect of that name.
	Dialect, Definition string
}

// The kinds of owner.
const (
	KindView  = "materialized view"
	KindIndex = "index"
)

const aboutRole = "about"

// aboutConstants is the view's query. It is read from its text, so the order of the columns is fixed.
const aboutConstants = `AS SELECT
	{version} AS version, {stem} AS stem, {kind} AS kind, {name} AS name, {dialect} AS dialect,
	{definition} AS definition, {table} AS base, {reads} AS reads,
	{objectCount} AS objects, {needsRowids} AS needs_rowids`

// faultColumn is the judgement of [HealthOf] in plain SQL. The listing jsonb_streams reads it, so as to need no extension.
// It has no WITH, which SQLite refuses in a statement of 1,000 cursors, as a listing of many views is.
const faultColumn = `,
	(SELECT CASE
		WHEN (sum(name IN ({hooks})) = {hookCount}
			AND max(iif(name IN ({hooks}), rowid, NULL)) < max(iif(name = {sealTrigger}, rowid, NULL))
			AND max(name = {deleteHook} AND instr(lower(sql), lower('FROM "' || replace(tbl_name, '"', '""') || '" AS {alias}')))
		) IS NOT 1 THEN 'unhooked'
		WHEN count(*) <> {objectCount} OR NOT coalesce(instr(
			max(iif(name = {deliverTrigger}, lower(sql), NULL)),
			max(iif(name = {readOnlyTrigger}, lower('INTO "' || replace(tbl_name, '"', '""') || '" ('), NULL))), 0) THEN 'damaged'
		WHEN NOT EXISTS (SELECT 1 FROM {seal}) THEN 'unsealed'
		WHEN NOT EXISTS (SELECT 1 FROM {seal} WHERE rowid = 2) THEN 'renumbered'
	END FROM sqlite_master WHERE name > {prefix} AND name < {afterPrefix}) AS fault`

// createAbout must come last, since it counts the owner's objects.
func (t *Tracker) createAbout(d Description) {
	named := func(role string) string { return literal(t.Prefix() + role) }
	reads, _ := json.Marshal(t.Reads) // strings cannot fail to marshal
	template, needsRowids := aboutConstants, "0"
	if d.Kind == KindView {
		template += faultColumn
	}
	if d.Kind == KindView || t.hasUnstableRowids() { // a view knows its own rows by their rowids
		needsRowids = "1"
	}
	t.Create("VIEW", aboutRole, t.SQL(template,
		"version", strconv.Itoa(Version), "stem", literal(t.Stem), "kind", literal(d.Kind), "name", literal(d.Name),
		"dialect", literal(d.Dialect), "definition", literal(d.Definition),
		"table", literal(t.Table.Name), "reads", literal(string(reads)),
		"objectCount", strconv.Itoa(t.objects+1), "needsRowids", needsRowids,
		"hooks", Joined(hookRoles, ", ", func(_ int, role string) string { return named(role) }),
		"hookCount", strconv.Itoa(len(hookRoles)), "deleteHook", named("delete"), "alias", Alias,
		"sealTrigger", named(sealTrigger), "deliverTrigger", named(DeliverRole), "readOnlyTrigger", named(ReadOnlyRole),
		"prefix", named(""), "afterPrefix", literal(strings.TrimSuffix(t.Prefix(), "$")+"%")))
}

// Tracked is an owner as a database has it.
type Tracked struct {
	Owner
	Description
	// Version is its stored format.
	Version int
	// Fault changes only together with the schema, except after [Tracker.UnsealIfSkippable].
	Fault Fault
	// Table and Reads are the names of today, or the last that were known. Defined has those in the Definition.
	Table   string
	Reads   []string
	Defined struct {
		Table string
		Reads []string
	}

	// objectCount is how many objects it was created with.
	objectCount int
	// needsRowids is true if it depends on rowids that a plain .dump leaves out.
	needsRowids bool
}

// List returns the owners in a schema, oldest first.
func List(db Database, schemaName string) (owners []Tracked, err error) {
	views, err := schema.Select(db, schemaName, "type = 'view' AND instr(name, ?1) = 1 AND substr(name, -length(?2)) = ?2",
		helper.NamePrefix, "$"+aboutRole)
	if err != nil {
		return nil, err
	}
	for _, view := range views {
		o, err := readAbout(view)
		if err != nil {
			return nil, err
		}
		objects, err := readObjects(db, schemaName, o.Prefix())
		if err != nil {
			return nil, err
		}
		o.followRenames(objects)
		if o.Fault, err = o.findFault(db, objects); err != nil {
			return nil, err
		}
		owners = append(owners, o)
	}
	return owners, nil
}

// readAbout reads the view's text, and never runs it. That of format 2 calls LIKE, which the user's pragmas can change.
func readAbout(view schema.Object) (o Tracked, err error) {
	r := readerAfter(view.SQL, "AS SELECT")
	constant := func() string {
		value := r.Take().Value()
		r.Expect("AS")
		r.Take()
		r.Accept(",")
		return value
	}
	version := constant()
	if o.Version, _ = strconv.Atoi(version); o.Version < 2 || o.Version > Version {
		return o, NeedsUpgrade(view.Name, version)
	}
	var reads, objectCount, needsRowids string
	for _, field := range []*string{&o.Stem, &o.Kind, &o.Name, &o.Dialect, &o.Definition, &o.Defined.Table, &reads} {
		*field = constant()
	}
	if o.Version == 2 { // which has these two only inside the expression of its column "fault"
		r.SkipPast("THEN")
		r.SkipPast("<>")
		objectCount = r.Take().Text
		r.SkipPast("WHEN NOT EXISTS")
		r.SkipPast("WHEN")
		needsRowids = r.Take().Text
	} else {
		objectCount, needsRowids = constant(), constant()
	}
	o.objectCount, err = strconv.Atoi(objectCount)
	if err != nil || r.Err() != nil || json.Unmarshal([]byte(reads), &o.Defined.Reads) != nil {
		return o, sqlstate.WrongState.Errorf("the view %s is damaged; drop it", excerpt.Quoted(view.Name))
	}
	o.Schema, o.Table, o.Reads, o.needsRowids = view.Schema, o.Defined.Table, o.Defined.Reads, needsRowids != "0"
	return o, nil
}

// NeedsUpgrade is the error for what a later release has stored.
func NeedsUpgrade(name, version string) error {
	return sqlstate.FeatureNotSupported.Errorf(
		"%s is stored in format %s; upgrade sqlite-jsonb", excerpt.Quoted(name), excerpt.Plain(version))
}

// followRenames finds the names that the table and its columns have today. The head of the update hook is the best witness,
// since SQLite edits it even under legacy_alter_table. Once a rebuild of the table has dropped that, the view "names" is left.
func (o *Tracked) followRenames(objects ownerObjects) {
	if table, reads := RecordedNames(objects.part(NamesRole)); table != "" && len(reads) == len(o.Reads) {
		o.Table, o.Reads = table, reads
	}
	hook := objects.part("update")
	if columns := hook.Firing().Columns; hook.Name != "" && len(columns) >= len(o.Reads) {
		o.Table, o.Reads = hook.Table, columns[:len(o.Reads)]
	}
}
