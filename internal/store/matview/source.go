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

func (p *builder) readSource() (s source) {
	p.Expect("(")
	for more := true; more && p.Err() == nil; more = p.Accept(",") {
		if s.timeColumn == "" && p.Accept("WATERMARK FOR") {
			p.readWatermark(&s)
			continue
		}
		start := p.Token.Start
		for depth := 0; p.Token.Kind != sqltoken.End && (depth > 0 || !p.At(",") && !p.At(")")); {
			depth += map[string]int{"(": 1, ")": -1}[p.Take().Text]
		}
		s.columns = append(s.columns, p.sql[start:max(start, p.End())])
	}
	if s.timeColumn == "" {
		p.Expected("WATERMARK FOR column AS column - INTERVAL '5' SECOND")
	}
	p.Expect(")")
	s.options = options{}
	p.readOptions(s.options, sourceChoices)
	return s
}

func (p *builder) readWatermark(s *source) {
	s.timeColumn = p.name()
	if p.Expect("AS"); !sqltoken.SameName(p.name(), s.timeColumn) {
		p.Fail(sqlstate.FeatureNotSupported.Errorf("a watermark must be its own column, less any INTERVAL"))
	}
	if p.Accept("-") {
		s.delay = interval.Read(p.Reader)
	}
}

func (p *builder) storedSource(e entry) source {
	stored := readerOf(e)
	stored.Expect("CREATE SOURCE")
	stored.Accept("IF NOT EXISTS")
	stored.name()
	s := stored.readSource()
	p.Fail(stored.Err())
	return s
}

// sourceOf returns a source under the names of today.
func (p *builder) sourceOf(e entry) source {
	s := p.storedSource(e)
	if table := p.db.Table("main", e.name); table != nil && slices.ContainsFunc(table.Columns, named(e.timeColumn)) {
		s.timeColumn = e.timeColumn
	}
	// SQLite edits the trigger when the column is renamed.
	for _, trigger := range p.rows("SELECT sql FROM main.sqlite_master WHERE name = ?", e.Prefix()+"insert") {
		r := sqltoken.NewReader(trigger[0])
		for r.Token.Kind != sqltoken.End && !r.Accept("JSONB_STREAM_TIME ( NEW .") {
			r.Take()
		}
		s.timeColumn = r.Token.Value()
	}
	return s
}

// offer is the watermark that an event time allows.
func (s source) offer(micros string) string {
	return fmt.Sprintf("(%s - %d)", micros, s.delay.Microseconds())
}

func (s source) timeOf(row string) string {
	return "jsonb_stream_time(" + row + "." + quote(s.timeColumn) + ")"
}

func (p *builder) createSource() {
	e, create := p.newEntry(kindSource)
	if !create {
		return
	}
	s := p.readSource()
	table, err := lower.Compile(fmt.Sprintf("CREATE TABLE main.%s (%s)", quote(e.name), strings.Join(s.columns, ", ")), p.dialect, p.db)
	p.Fail(err)
	if p.Err() == nil && !slices.ContainsFunc(check.DefinedColumns(table.SQL), named(s.timeColumn)) {
		p.Fail(sqlstate.UndefinedColumn.Errorf("there is no column %s for the watermark", excerpt.Quoted(s.timeColumn)))
	}
	script := track.Script{Owner: e.Owner}
	script.Add(table.SQL)
	addState(&script, "NULL")
	s.addTriggers(&script, e.name)
	p.add(script.Statements...)
	p.entries = append(p.entries, e)
}

func named(name string) func(check.TableColumn) bool {
	return func(c check.TableColumn) bool { return sqltoken.SameName(c.Name, name) }
}

func (s source) addTriggers(script *track.Script, table string) {
	move := advance(script.Part("state"), s.offer(s.timeOf("new")))
	for _, role := range sourceRoles {
		script.Trigger(role, "AFTER "+strings.ToUpper(role)+" ON "+quote(table)+" WHEN "+quote(track.ExtensionFunction)+"()", move)
	}
	script.RecordNames(table, []string{s.timeColumn})
}

// mendSource gives its triggers back to a source whose table was rebuilt.
func (p *builder) mendSource(e entry, s source) {
	script := track.Script{Owner: e.Owner}
	for _, role := range sourceRoles {
		script.Add("DROP TRIGGER IF EXISTS " + e.Qualified(role))
	}
	script.Add("DROP VIEW IF EXISTS " + e.Qualified(track.NamesRole))
	s.addTriggers(&script, e.name)
	latest := "(SELECT max(" + s.timeOf("source") + ") FROM main." + quote(e.name) + " AS source)"
	script.Add(advance(e.Qualified("state"), s.offer(latest)))
	p.add(script.Statements...)
	p.entries[p.indexOf(e)].hasTable = true
}

// advanceWatermark reads ALTER SOURCE name ADVANCE WATERMARK TO time.
func (p *builder) advanceWatermark() {
	e := p.require(p.name(), kindSource)
	p.Expect("ADVANCE WATERMARK TO")
	to := time.Now().UnixMicro()
	if !p.Accept("CURRENT_TIMESTAMP") {
		var err error
		p.Accept("TIMESTAMP")
		to, err = interval.ParseTime(p.Take().Value())
		p.Fail(err)
	}
	p.keepsRegistry = true
	p.add(advance(e.Qualified("state"), fmt.Sprint(to)))
	for _, view := range p.dependents(e.name) {
		if view.fault == "" {
			state := view.Qualified("state")
			p.add(setBusy(state, "+"), advance(state, fmt.Sprint(to)), setBusy(state, "-"))
		}
	}
}

// advance is the statement that moves a watermark on to offer, if that is later.
func advance(state, offer string) string {
	const ifLater = "UPDATE %s SET watermark = %s WHERE id = 1 AND coalesce(watermark < %[2]s, %[2]s IS NOT NULL)"
	return fmt.Sprintf(ifLater, state, offer)
}
