package track

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// This file judges whether an owner is stale. SQLite runs no trigger when the schema changes, so it
// looks afterwards at what is in sqlite_master, and in which order. VACUUM and .dump keep the order
// among indexes and among triggers, so an object is compared only with another of its kind.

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

// ExtensionFunction is the first name that SQLite looks up when it compiles one of our triggers. So a program
// without the extension fails with "no such table" or "no such function", followed by these words.
// As a table function it gives the hooks an owner's [Health]. As a scalar function it is true.
const ExtensionFunction = "needs the sqlite-jsonb extension, 0.3 or later"

// healthCall is the table function's call. A trigger cannot say which schema it is in, so it
// passes its own seal, which helps to tell its owner from a copy in an attached database.
func (t *Tracker) healthCall() string {
	return t.SQL("{function}({prefix}, (SELECT rowid FROM {seal}))", "function", quote(ExtensionFunction), "prefix", literal(t.Prefix()))
}

// The seal's row has the rowid [SealRowid], and a plain .dump turns it into 1. The seal's index
// and its trigger do nothing: they mark the owner's age among the schema's indexes and triggers.
const (
	SealRole  = "seal"
	SealRowid = 2

	sealIndex, sealTrigger = "seal_index", "seal_trigger"
)

// The roles of some objects that an owner creates itself, and that its health depends on.
const (
	// DeliverRole is a view's trigger that inserts into the view's table.
	DeliverRole = "deliver"
	// ReadOnlyRole is the trigger on a view's table that refuses other inserts.
	ReadOnlyRole = "no_insert"
	// PinRole is an empty index. That of a gin index is newer than the marker for which it was built.
	PinRole = "pin"

	// tablePinRole is the empty index on a table that has rowids but no INTEGER PRIMARY KEY.
	tablePinRole = "pin_base"
)

func (t *Tracker) createSeal() {
	t.Create("TABLE", SealRole, "(mark)")
	t.Add(fmt.Sprintf("INSERT INTO %s (rowid) VALUES (%d)", t.Qualified(SealRole), SealRowid))
	t.Pin(sealIndex, t.Prefix()+SealRole)
	t.Trigger(sealTrigger, t.SQL("AFTER UPDATE ON {seal}"), "SELECT 1")
}

// Health is what the hooks need to know of their owner.
type Health struct {
	Fault Fault
	// HasNewerKey is true if the table has a unique index whose values the ledger does not keep.
	HasNewerKey bool
	// MayBeSkipped is true if a user's trigger runs before the hooks, and may keep them from running.
	MayBeSkipped bool
}

// HealthOf judges the owner whose objects have a prefix. It leaves temporary triggers to [HasSkippingTempTrigger].
func HealthOf(db Database, schemaName, prefix string) (Health, error) {
	objects, err := readObjects(db, schemaName, prefix)
	if err != nil {
		return Health{}, err
	}
	o, err := readAbout(objects.part(aboutRole))
	if err != nil {
		return Health{Fault: Damaged}, nil //nolint:nilerr // the user's write goes on, and the owner is stale
	}
	fault, err := o.findFault(db, objects)
	isKey := func(index schema.Object) bool { return index.IsUnique() && index.SQL != "" }
	return Health{fault, slices.ContainsFunc(objects.after(sealIndex), isKey), objects.hasSkippingTrigger()}, err
}

// ownerObjects are an owner's own objects, its table, and whatever else is on that table, oldest first.
type ownerObjects struct {
	prefix string
	all    []schema.Object
}

func readObjects(db Database, schemaName, prefix string) (ownerObjects, error) {
	all, err := schema.Select(db, schemaName, "instr(name, ?) = 1 OR "+isOnHookedTable(schemaName), prefix, prefix+"delete")
	return ownerObjects{prefix, all}, err
}

// isOnHookedTable is a condition on sqlite_master. Its parameter is the name of a hook.
func isOnHookedTable(schemaName string) string {
	return "tbl_name = (SELECT tbl_name FROM " + schema.Qualify(schemaName, "sqlite_master") + " WHERE name = ?) COLLATE NOCASE"
}

// position is -1 if the owner has no object of that role.
func (s ownerObjects) position(role string) int {
	name := s.prefix + role
	return slices.IndexFunc(s.all, func(object schema.Object) bool { return object.Name == name })
}

// part is the zero Object if the owner has none of that role.
func (s ownerObjects) part(role string) schema.Object {
	if at := s.position(role); at >= 0 {
		return s.all[at]
	}
	return schema.Object{}
}

// after returns the objects that are newer than the one of a role.
func (s ownerObjects) after(role string) []schema.Object { return s.all[s.position(role)+1:] }

func (o *Tracked) findFault(db Database, objects ownerObjects) (Fault, error) {
	switch {
	case objects.position(SealRole) < 0:
		return Damaged, nil
	case !objects.hasOriginalHooks():
		return Unhooked, nil
	case objects.countOwn() != o.objectCount, objects.hasHiddenRowid():
		return Damaged, nil
	case o.Kind == KindView && !objects.deliversToOwnTable():
		return Damaged, nil
	case o.Kind == KindIndex && (!objects.hasOriginalMarker(o.Name) || objects.hasSkippingTrigger()):
		return Damaged, nil
	}
	seal, err := db.Rows("SELECT rowid FROM " + o.Qualified(SealRole))
	switch {
	case err != nil:
		return "", err
	case len(seal) == 0:
		return Unsealed, nil
	case o.needsRowids && seal[0][0] != strconv.Itoa(SealRowid):
		return Renumbered, nil
	}
	return "", nil
}

func (s ownerObjects) countOwn() (count int) {
	for _, object := range s.all {
		if strings.HasPrefix(object.Name, s.prefix) {
			count++
		}
	}
	return count
}

// hasOriginalHooks is false if a hook is gone, or is newer than the seal: a tool has then created it again, and it may have missed writes.
// It is also false after a rename under legacy_alter_table, which moves a hook and leaves its body reading the old name.
func (s ownerObjects) hasOriginalHooks() bool {
	seal := s.position(sealTrigger)
	for _, role := range hookRoles {
		if at := s.position(role); at < 0 || at > seal {
			return false
		}
	}
	table, _ := s.hookLookup()
	return sqltoken.SameName(table, s.part("delete").Table)
}

// hookLookup returns the table that the delete hook reads, and the first column by which it finds a row there. See [Tracker.From].
func (s ownerObjects) hookLookup() (table, key string) {
	r := readerAfter(s.part("delete").SQL, "NOT EXISTS ( SELECT")
	r.SkipPast("FROM")
	table = r.Take().Value()
	r.SkipPast(".")
	return table, r.Token.Value()
}

// hasHiddenRowid reports whether a column has taken the name by which the hooks know the rowid, as an old SQLite's ADD COLUMN allows.
func (s ownerObjects) hasHiddenRowid() bool {
	if s.position(tablePinRole) < 0 {
		return false
	}
	table, rowid := s.hookLookup()
	return slices.ContainsFunc(s.all, func(object schema.Object) bool {
		return sqltoken.SameName(object.Name, table) && sqltoken.HasName(object.ColumnNames(), rowid)
	})
}

// deliversToOwnTable is false after a view is renamed under legacy_alter_table, which leaves its triggers writing to the old name.
func (s ownerObjects) deliversToOwnTable() bool {
	return sqltoken.SameName(readerAfter(s.part(DeliverRole).SQL, "INSERT INTO").Token.Value(), s.part(ReadOnlyRole).Table)
}

// hasOriginalMarker is false if the index of SQLite's that stands for a gin index was dropped, even if another has its name.
func (s ownerObjects) hasOriginalMarker(name string) bool {
	at := slices.IndexFunc(s.all, func(object schema.Object) bool { return object.Kind == schema.Index && object.Name == name })
	return at >= 0 && at < s.position(PinRole)
}

// hasSkippingTrigger looks only at triggers that are newer than the hooks, since SQLite runs the newest first.
func (s ownerObjects) hasSkippingTrigger() bool {
	return slices.ContainsFunc(s.after("insert"), maySkipHooks)
}
