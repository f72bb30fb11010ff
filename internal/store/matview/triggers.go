package matview

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/track"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// This file writes the tables and triggers that every view has. The package comment gives the order of a write.

// isOfOldEntry finds the rows of parts and log that belong to old, an entry of the ledger.
var isOfOldEntry = track.ByIndex("source = old.id")

// strategy has the statements in which a view with groups differs from one without.
type strategy struct {
	// retract takes back the parts of old, an entry of the ledger.
	retract []string
	// stage returns the statement that computes a row's parts, and accept applies them.
	stage  func(track.Row) string
	accept []string
	// settle brings the view's own table up to date.
	settle []string
}

// write adds the statements that create and fill the view. The watermark is the SQL of the one to start from.
func (v *view) write(watermark string) {
	if source, _ := v.find(v.Table.Name); v.source != nil && source.fault != "" {
		v.restoreSourceTriggers(source, *v.source)
	}
	v.Trial = v.dryRunOf("1")
	v.writeTables(watermark)
	m := v.writeStrategy()
	expand := func(row track.Row) []string {
		return slices.Concat([]string{m.stage(row), v.logWarnings(row)}, m.accept, []string{v.moveWatermark(row)})
	}

	state := v.Qualified("state")
	v.Add(setBusy(state, "+"))
	v.ForEachRow(func(row track.Row) []string {
		// Groups are settled once, after all rows.
		if v.groups != nil {
			return expand(row)
		}
		return append(expand(row), m.settle...)
	})
	if source, _ := v.find(v.Table.Name); v.source != nil && !v.usesElementTimes() {
		v.Add(advance(state, "(SELECT watermark FROM "+source.Qualified("state")+")"))
	}
	if v.groups != nil {
		v.Add(settleGroups(v.Qualified)...)
	}
	v.Add(setBusy(state, "-"))

	v.install(m, expand)
	v.add(v.Tracker.Statements...)
	v.entry.version, v.entry.fault, v.entry.hasTable = track.Version, "", true
	v.entries = append(v.entries, v.entry)
}

func (v *view) writeStrategy() strategy {
	if v.groups != nil {
		return v.writeGroups()
	}
	return v.writeRows()
}

func (v *view) writeTables(watermark string) {
	v.Add("CREATE TABLE main." + v.quotedName() + " (" + track.Joined(v.outputs, ", ", func(_ int, o output) string {
		return strings.TrimSpace(quote(o.name) + " " + o.definition())
	}) + ")")
	v.Pin(track.PinRole, v.entry.name)
	addState(&v.Tracker.Script, watermark)
	v.Create("INDEX", "log_by_source", v.SQL("ON {log} (source)"))
	cells := mapped(v.outputs, func(n int, o output) string { return fmt.Sprint("c", n, " ", o.declared) })
	v.Create("TABLE", "arriving", "(id INTEGER, source INTEGER, "+list(cells)+")")
	v.CreateLedger()
	for _, write := range []string{"INSERT", "UPDATE", "DELETE"} {
		refusal := withCode(sqlstate.WrongObjectType, "%s is a materialized view; write to %s instead", v.entry.name, v.Table.Name)
		v.Trigger("no_"+strings.ToLower(write),
			v.SQL("BEFORE {write} ON {view} WHEN (SELECT busy = 0 FROM {state})", "write", write, "view", v.quotedName()),
			"SELECT RAISE(ABORT, "+literal(refusal)+")")
	}
}

func (v *view) install(m strategy, expand func(track.Row) []string) {
	e := v.entry
	description := track.Description{Kind: kindView, Name: e.name, Dialect: e.dialect, Definition: e.definition}
	v.Install(description, track.Maintenance{
		Begin:   []string{v.requireBuiltinEach(), setBusy(v.Part("state"), "+")},
		Retract: append(m.retract, v.SQL("DELETE FROM {log} WHERE "+isOfOldEntry)),
		Expand:  expand,
		End:     append(m.settle, setBusy(v.Part("state"), "-")),

		Busy: v.SQL("(SELECT busy > 0 FROM {state} WHERE id = 1)"),
		WhenBusy: withCode(sqlstate.WrongState,
			"%s cannot be written while %s is being updated; if no trigger does that, REFRESH the view",
			v.Table.Name, e.name),
		WhenRenumbered: withCode(sqlstate.WrongState, "%s", staleness(e.name, track.Renumbered.Reason())),
	})
}

func withCode(code sqlstate.Code, format string, args ...any) string {
	return code.Errorf(format, args...).Error()
}

// quotedName is the name of the view's own table.
func (v *view) quotedName() string { return quote(v.entry.name) }

// setBusy raises (+) or lowers (-) the counter that lets statements write to a view's table. At 0 the table refuses writes.
func setBusy(state, sign string) string {
	return "UPDATE " + state + " SET busy = busy " + sign + " 1 WHERE id = 1"
}

// isKept returns a condition that is false if the staged parts must be thrown away, because the row has a malformed document.
func (v *view) isKept() string { return "NOT jsonb_stream_skipped(" + literal(v.Stem) + ")" }

func (v *view) logWarnings(row track.Row) string {
	sourceRow := row.Key[0]
	if len(row.Key) > 1 {
		sourceRow = track.Joined(row.Key, " || ', ' || ", func(_ int, term string) string { return "quote(" + term + ")" })
	}
	return v.SQL(`INSERT INTO {log} SELECT {entry}, {sourceRow}, sqlstate, function || ': ' || message
		FROM jsonb_stream_warnings({stem})`, "entry", row.Entry, "sourceRow", sourceRow, "stem", literal(v.Stem))
}

// cells returns the value columns of the table arriving, under an alias. ownCells does so for the view's own table.
func (v *view) cells(row string) []string {
	return mapped(v.outputs, func(n int, _ output) string { return fmt.Sprint(row, ".c", n) })
}

func (v *view) ownCells(row string) []string {
	return mapped(v.outputs, func(_ int, o output) string { return row + "." + quote(o.name) })
}

func mapped[T any](items []T, format func(n int, item T) string) (texts []string) {
	for i, item := range items {
		texts = append(texts, format(i+1, item))
	}
	return texts
}

// digest is the SQL of a blob that two rows share only if they have the very same values.
func digest(values []string) string {
	const maxArguments = 100
	if len(values) <= maxArguments {
		return "jsonb_stream_digest(" + strings.Join(values, ", ") + ")"
	}
	var digests []string
	for some := range slices.Chunk(values, maxArguments) {
		digests = append(digests, digest(some))
	}
	return digest(digests)
}

// insertArrival puts old, a row of arriving, in the view's table.
func (v *view) insertArrival() string {
	return v.SQL("INSERT INTO {view} ({rowid}, {names}) VALUES (old.id, {values})",
		"view", v.quotedName(), "rowid", v.rowid, "values", strings.Join(v.cells("old"), ", "),
		"names", track.Joined(v.outputs, ", ", func(_ int, o output) string { return quote(o.name) }))
}

// usesElementTimes reports whether the watermark goes by the times inside the elements.
func (v *view) usesElementTimes() bool {
	return v.source != nil && v.groups != nil && v.groups.window >= 0 &&
		cmp.Or(v.options["watermark_mode"], v.source.options["watermark_mode"]) == "minimum"
}

func (v *view) moveWatermark(row track.Row) string {
	if v.source == nil {
		return ""
	}
	at := "(SELECT " + v.source.timeOf(track.Alias) + " " + v.From(row) + ")"
	if v.usesElementTimes() {
		at = v.SQL("coalesce((SELECT min(earliest) FROM {parts} WHERE {isOfRow}), {at})",
			"isOfRow", track.ByIndex("source = "+row.Entry), "at", at)
	}
	return advance(v.Part("state"), v.source.watermarkAt(at))
}
