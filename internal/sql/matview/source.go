package matview

import (
	"fmt"
	"strings"
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/interval"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower"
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

// sourceOf reads a stored definition again.
func (p *builder) sourceOf(e entry) source {
	stored := builder{Reader: sqltoken.NewReader(e.definition), sql: e.definition}
	stored.Expect("CREATE SOURCE")
	stored.Accept("IF NOT EXISTS")
	stored.name()
	s := stored.readSource()
	p.Fail(stored.Err())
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
	p.add("%s", table.SQL)
	p.add("SELECT %s FROM main.%s AS source", s.timeOf("source"), quote(e.name)) // fails if there is no such column
	p.addState(e, "NULL")
	move := advance(e.part("state"), s.offer(s.timeOf("new")))
	p.addTrigger(e, "insert", "AFTER INSERT ON "+quote(e.name), move)
	p.addTrigger(e, "update", "AFTER UPDATE ON "+quote(e.name), move)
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
	p.add("%s", advance("main."+e.part("state"), fmt.Sprint(to)))
	for _, view := range p.dependents(e.name) {
		p.addWhileBusy(view, advance("main."+view.part("state"), fmt.Sprint(to)))
	}
}
