package matview

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/interval"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/track"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// source is what CREATE SOURCE says beyond its name.
type source struct {
	columns    []string // and constraints, as they were written
	timeColumn string
	delay      time.Duration
	options    options
}

func (b *builder) readSource() (s source) {
	b.Expect("(")
	for more := true; more && b.Err() == nil; more = b.Accept(",") {
		if s.timeColumn == "" && b.Accept("WATERMARK FOR") {
			b.readWatermark(&s)
			continue
		}
		start := b.Token.Start
		b.SkipItem()
		s.columns = append(s.columns, b.sql[start:max(start, b.End())])
	}
	if s.timeColumn == "" {
		b.Expected("WATERMARK FOR column AS column - INTERVAL '5' SECOND")
	}
	b.Expect(")")
	s.options = options{}
	b.readOptions(s.options, sourceChoices)
	return s
}

func (b *builder) readWatermark(s *source) {
	s.timeColumn = b.name()
	if b.Expect("AS"); !sqltoken.SameName(b.name(), s.timeColumn) {
		b.Fail(sqlstate.FeatureNotSupported.Errorf("a watermark must be its own column, less any INTERVAL"))
	}
	if b.Accept("-") {
		s.delay = interval.Read(b.Reader)
	}
}

func (b *builder) storedSource(e entry) source {
	stored := readerOf(e)
	stored.Expect("CREATE SOURCE")
	stored.Accept("IF NOT EXISTS")
	stored.name()
	s := stored.readSource()
	b.Fail(stored.Err())
	return s
}

// sourceOf returns a stored source, with the current name of its time column.
func (b *builder) sourceOf(e entry) source {
	s := b.storedSource(e)
	if table := b.db.Table("main", e.name); table != nil && slices.ContainsFunc(table.Columns, named(e.timeColumn)) {
		s.timeColumn = e.timeColumn
	}
	// SQLite edits the trigger when the column is renamed.
	for _, trigger := range b.rows("SELECT sql FROM main.sqlite_master WHERE name = ?", e.Prefix()+"insert") {
		r := sqltoken.NewReader(trigger[0])
		r.SkipPast("JSONB_STREAM_TIME ( NEW .")
		s.timeColumn = r.Token.Value()
	}
	return s
}

// watermarkAt returns the SQL of the watermark that follows from an event time in microseconds.
func (s source) watermarkAt(micros string) string {
	return fmt.Sprintf("(%s - %d)", micros, s.delay.Microseconds())
}

func (s source) timeOf(row string) string {
	return "jsonb_stream_time(" + row + "." + quote(s.timeColumn) + ")"
}

func (b *builder) createSource() {
	e, create := b.newEntry(kindSource)
	if !create {
		return
	}
	s := b.readSource()
	table, err := lower.Compile(fmt.Sprintf("CREATE TABLE main.%s (%s)", quote(e.name), strings.Join(s.columns, ", ")), b.dialect, b.db)
	b.Fail(err)
	b.Warnings = table.Warnings
	if b.Err() == nil && !slices.ContainsFunc(check.DefinedColumns(table.SQL), named(s.timeColumn)) {
		b.Fail(sqlstate.UndefinedColumn.Errorf("there is no column %s for the watermark", excerpt.Quoted(s.timeColumn)))
	}
	script := track.Script{Owner: e.Owner}
	script.Add(table.SQL)
	addState(&script, "NULL")
	s.addTriggers(&script, e.name)
	b.add(script.Statements...)
	b.entries = append(b.entries, e)
}

func named(name string) func(check.TableColumn) bool {
	return func(c check.TableColumn) bool { return sqltoken.SameName(c.Name, name) }
}

func (s source) addTriggers(script *track.Script, table string) {
	move := advance(script.Part("state"), s.watermarkAt(s.timeOf("new")))
	for _, role := range sourceRoles {
		script.Trigger(role, "AFTER "+strings.ToUpper(role)+" ON "+quote(table)+" WHEN "+quote(track.ExtensionFunction)+"()", move)
	}
	script.RecordNames(table, []string{s.timeColumn})
}

// restoreSourceTriggers creates a source's triggers again after its table was rebuilt, and catches its watermark up.
func (b *builder) restoreSourceTriggers(e entry, s source) {
	script := track.Script{Owner: e.Owner}
	for _, role := range sourceRoles {
		script.Add("DROP TRIGGER IF EXISTS " + e.Qualified(role))
	}
	script.Add("DROP VIEW IF EXISTS " + e.Qualified(track.NamesRole))
	s.addTriggers(&script, e.name)
	latest := "(SELECT max(" + s.timeOf("source") + ") FROM main." + quote(e.name) + " AS source)"
	script.Add(advance(e.Qualified("state"), s.watermarkAt(latest)))
	b.add(script.Statements...)
	b.entries[b.indexOf(e)].hasTable = true
}

// advanceWatermark reads ALTER SOURCE name ADVANCE WATERMARK TO time.
func (b *builder) advanceWatermark() {
	e := b.require(b.name(), kindSource)
	b.Expect("ADVANCE WATERMARK TO")
	to := time.Now().UnixMicro()
	if !b.Accept("CURRENT_TIMESTAMP") {
		var err error
		b.Accept("TIMESTAMP")
		to, err = interval.ParseTime(b.Take().Value())
		b.Fail(err)
	}
	b.keepsRegistry = true
	b.add(advance(e.Qualified("state"), fmt.Sprint(to)))
	for _, view := range b.dependents(e.name) {
		if view.fault == "" {
			state := view.Qualified("state")
			b.add(setBusy(state, "+"), advance(state, fmt.Sprint(to)), setBusy(state, "-"))
		}
	}
}

// advance returns the statement that sets the watermark in a state table, unless that would move it back.
func advance(state, watermark string) string {
	const ifLater = "UPDATE %s SET watermark = %s WHERE id = 1 AND coalesce(watermark < %[2]s, %[2]s IS NOT NULL)"
	return fmt.Sprintf(ifLater, state, watermark)
}
