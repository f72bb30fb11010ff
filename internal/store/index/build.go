package index

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/track"
)

// The hooks write to the table terms, and the triggers on that keep the postings in step with it.
//
// A row's terms are scattered over the postings, so a commit of a few rows would write most pages of that table.
// New postings go to the small table recent first, and are moved in order once there are many.
//
// These triggers outlive a rebuild of the table. They call no table function of ours, since SQLite
// would then refuse to rename any table in a program that lacks the extension.
const (
	// termsTable has the packed terms of each row, by its id in the ledger.
	termsTable    = `(id INTEGER PRIMARY KEY, packed BLOB)`
	postingsTable = `(term INTEGER, block INTEGER, bits INTEGER, PRIMARY KEY (term, block)) WITHOUT ROWID`

	orAddBits = ` WHERE 1 ON CONFLICT (term, block) DO UPDATE SET bits = bits | excluded.bits`
	// post adds a new row's terms to the recent postings.
	post = `
		INSERT INTO {recent} SELECT value, new.id >> 6, 1 << (new.id & 63)
		FROM {unpacked}` + orAddBits
	unpackedWhole = `json_each({unpack}(new.packed))`
	// Terms take ten times their packed size on their way through json_each. So those of a large row are unpacked in pieces.
	unpackedInPieces = `(
			WITH RECURSIVE piece (start) AS (
				SELECT 1 UNION ALL SELECT start + {pieceSize} FROM piece WHERE start + {pieceSize} <= length(new.packed))
			SELECT start FROM piece)
		CROSS JOIN json_each({unpack}(substr(new.packed, start, {pieceSize})))`
	pieceSize = "262144"

	// The table backlog counts the terms in recent, and its trigger moves them once there are many.
	count    = `UPDATE {backlog} SET terms = terms + length(new.packed) / 4`
	whenMany = `AFTER UPDATE ON {backlog} WHEN new.terms >= 200000`
	move     = `INSERT INTO {postings} SELECT term, block, bits FROM {recent}` + orAddBits

	// A row is taken out of a posting by deleting the posting if the row is its only one, and else by clearing its bit.
	unpostAlone = `
		DELETE FROM {table}
		WHERE term IN (SELECT value FROM json_each({unpack}(old.packed)))
		AND block = old.id >> 6 AND bits = 1 << (old.id & 63)`
	unpostAmongOthers = `
		UPDATE {table} SET bits = bits & ~(1 << (old.id & 63))
		WHERE term IN (SELECT value FROM json_each({unpack}(old.packed)))
		AND block = old.id >> 6 AND bits & (1 << (old.id & 63))`
)

func (x *Index) tracker(db track.Database) (*track.Tracker, error) {
	table, err := track.Inspect(db, x.Schema, x.Table)
	if err != nil {
		return nil, err
	}
	t := &track.Tracker{Script: track.Script{Owner: x.Owner}, Table: table, ToleratesOrphans: true}
	for _, name := range syntax.ColumnsIn(x.tree.Root) {
		if column := table.Column(name.Name()); column != nil && !slices.Contains(t.Reads, column.Name) {
			t.Reads = append(t.Reads, column.Name)
		}
	}
	return t, nil
}

// Build returns the statements that drop the index's tables and triggers, if it has any, and make them again from the marker.
func (x *Index) Build(db track.Database) ([]string, error) {
	removal, err := x.Remove(db)
	if err != nil {
		return nil, err
	}
	t, err := x.tracker(db)
	if err != nil {
		return nil, err
	}
	t.Add(removal...)
	t.CreateLedger()
	t.Create("TABLE", TermsRole, termsTable)
	t.Create("TABLE", PostingsRole, postingsTable)
	t.Pin(track.PinRole, t.Prefix()+"ledger")
	t.Add("INSERT INTO "+t.Qualified(TermsRole)+" "+x.termsOfAll(t),
		"INSERT INTO "+t.Qualified(PostingsRole)+" "+x.postingsOfAll()+" ORDER BY term, block")
	createPostingTriggers(t)
	t.UnsealIfSkippable()
	t.Install(track.Description{Kind: kind, Name: x.Name, Dialect: "sqlite", Definition: x.tree.Source}, track.Maintenance{
		Expand: func(row track.Row) []string {
			return []string{t.SQL("INSERT INTO {terms} SELECT {id}, {packed} {from} AND {isIndexed}",
				"id", row.Entry, "packed", x.packed(t), "from", t.From(row), "isIndexed", x.isIndexed(t))}
		},
		Retract: []string{t.SQL("DELETE FROM {terms} WHERE id = old.id")},
	})
	return t.Statements, nil
}

func createPostingTriggers(t *track.Tracker) {
	t.Create("TABLE", RecentRole, postingsTable)
	t.Create("TABLE", "backlog", "(terms INTEGER)")
	t.Add("INSERT INTO " + t.Qualified("backlog") + " VALUES (0)")
	postWhen := func(role, size, unpacked string) {
		unpacked = t.SQL(unpacked, "unpack", UnpackFunction, "pieceSize", pieceSize)
		event := t.SQL("AFTER INSERT ON {terms} WHEN length(new.packed) {size}", "size", size)
		t.Trigger(role, event, t.SQL(post, "unpacked", unpacked), t.SQL(count))
	}
	postWhen("post", "<= "+pieceSize, unpackedWhole)
	postWhen("post_large", "> "+pieceSize, unpackedInPieces)
	t.Trigger("move", t.SQL(whenMany), t.SQL(move), t.SQL("DELETE FROM {recent}"), t.SQL("UPDATE {backlog} SET terms = 0"))
	var unpost []string
	for _, role := range []string{PostingsRole, RecentRole} {
		for _, template := range []string{unpostAlone, unpostAmongOthers} {
			unpost = append(unpost, t.SQL(template, "table", t.Part(role), "unpack", UnpackFunction))
		}
	}
	t.Trigger("unpost", t.SQL("AFTER DELETE ON {terms}"), unpost...)
}

// termsOfAll is the query of what the table terms should hold.
func (x *Index) termsOfAll(t *track.Tracker) string {
	// The query is no trigger's, so it must say which schema the ledger is in.
	id := strings.Replace(t.RowAt(track.Alias).Entry, "FROM "+t.Part("ledger"), "FROM "+t.Qualified("ledger"), 1)
	return t.SQL("SELECT {id} AS id, {packed} AS packed FROM {schema}.{table} AS {alias} WHERE {isIndexed}",
		"id", id, "packed", x.packed(t), "schema", quote(x.Schema), "table", quote(x.Table), "alias", track.Alias,
		"isIndexed", x.isIndexed(t))
}

func (x *Index) postingsOfAll() string {
	return x.SQL("SELECT term, block, bits FROM {function}({schema}, {name})",
		"function", PostingsFunction, "schema", literal(x.Schema), "name", literal(x.Name))
}

// packed returns the SQL that computes a row's packed terms. It passes the index's name and the row's key for use in errors.
func (x *Index) packed(t *track.Tracker) string {
	key := t.RowAt(track.Alias).Key
	args := []string{literal(x.Name), key[0]}
	if !t.Table.HasRowid {
		args[1] = track.Joined(key, " || ', ' || ", func(_ int, part string) string { return "quote(" + part + ")" })
	}
	for i, document := range x.Documents {
		args = append(args, literal(string(x.Classes[i])), x.ofRow(t, document))
	}
	return TermsFunction + "(" + strings.Join(args, ", ") + ")"
}

func (x *Index) isIndexed(t *track.Tracker) string {
	if x.Where == nil {
		return "1"
	}
	return x.ofRow(t, x.Where)
}

// ofRow prints an expression of the marker, with the columns of [track.Alias].
func (x *Index) ofRow(t *track.Tracker, e syntax.Expr) string {
	return x.tree.Print(syntax.Rewrite(syntax.Clone(e, func(_, _ syntax.Node) {}), func(n syntax.Node) syntax.Node {
		if name, isName := n.(*syntax.Name); isName && (name.Table != "" || t.Table.Column(name.Column.Name()) != nil) {
			return &syntax.Name{Table: track.Alias, Column: name.Column}
		}
		return n
	}))
}

// Sweep returns the statements that drop the tables and triggers of each index whose marker is gone.
func Sweep(db track.Database, schema string) (statements []string, err error) {
	owners, err := track.List(db, schema)
	if len(owners) == 0 {
		return nil, err
	}
	marked, err := List(db, schema)
	for _, o := range owners {
		if err != nil || o.Kind != kind || slices.ContainsFunc(marked, func(x *Index) bool { return x.Owner == o.Owner }) {
			continue
		}
		var removal []string
		removal, err = o.Remove(db)
		statements = append(statements, removal...)
	}
	return statements, err
}
