// Package flatten loads JSON records into plain tables: a row for each record, and a child table for each array of objects.
//
//	plan, err := flatten.NewPlan(db, flatten.Job{Schema: "main", Table: "orders", Read: read})
//	err = plan.Load()
//
// It reads its input three times: a sample to find the records, all of them to choose the types, and all again to write.
// The caller holds a transaction around both calls. Each column's path is a comment in the schema, by which a later load finds it.
package flatten

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonfile"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/records"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/survey"
)

// Pass is one reading of the input.
type Pass uint8

// The passes, in order.
const (
	Sampling Pass = iota
	Surveying
	Loading
)

// Job says what to load, and where.
type Job struct {
	Schema, Table string
	// Path, if it is set, says where the records are.
	Path *jsonfile.Path
	// Read starts a pass. It should keep the options that it is given.
	Read func(Pass, jsonfile.Options) *jsonfile.Reader
}

// Plan is the tables that some records need.
type Plan struct {
	// Path is where the records are, and Records how many there are.
	Path    jsonfile.Path
	Records int64
	// Notes tell of what the load does to earlier rows, or leaves otherwise than one might expect.
	Notes []string

	db     *bridge.Conn
	job    Job
	tables []*table // each after its parent
	moving []*table // new ones that take over columns
	names  names    // of all that is in the schema
}

// Count is the outcome for one table.
type Count struct {
	Table                   string
	Columns, Added, Present int64
}

// NewPlan studies the input and the database, and changes nothing.
func NewPlan(db *bridge.Conn, job Job) (*Plan, error) {
	p := &Plan{db: db, job: job}
	stored, err := p.readStored()
	if err != nil {
		return nil, err
	}
	if p.Path, err = p.choosePath(stored); err != nil {
		return nil, err
	}
	root, err := p.survey(stored)
	if err != nil {
		return nil, err
	}
	p.Records = root.Total()
	p.layOut(root, stored)
	for _, t := range p.tables {
		if err := p.settleColumns(t); err != nil {
			return nil, err
		}
	}
	return p, nil
}

func (p *Plan) choosePath(stored *storedTable) (jsonfile.Path, error) {
	given := p.job.Path
	if given != nil && !given.EndsInName() {
		return *given, nil
	}
	sample, err := records.Look(p.job.Read(Sampling, jsonfile.Options{Abridge: true}))
	switch {
	case err != nil:
		return nil, err
	case given != nil:
		return sample.Completed(*given), nil
	case stored != nil && sample.Bears(stored.path, stored.hasKey):
		return stored.path, nil
	}
	return sample.Path(), nil
}

func (p *Plan) survey(stored *storedTable) (*survey.Node, error) {
	seen := survey.Survey{ForTables: true, OfRecords: true, Known: map[string]bool{}}
	stored.tellObjects(seen.Known, "$")
	reader := p.job.Read(Surveying, jsonfile.Options{Path: p.Path})
	defer reader.Close()
	for record := reader.Next(); record.Exists(); record = reader.Next() {
		seen.Add(record)
	}
	return seen.Root(), reader.Err()
}

// Load carries the plan out.
func (p *Plan) Load() (counts []Count, _ error) {
	if err := p.moveAll(); err != nil {
		return nil, err
	}
	for _, t := range p.tables {
		if err := p.define(t); err != nil {
			return nil, err
		}
	}
	if err := p.writeRecords(); err != nil {
		return nil, err
	}
	for _, t := range p.tables {
		if err := p.db.Exec(p.indexStatement(t)); err != nil {
			return nil, err
		}
		present, err := p.integer(`SELECT count(*) FROM ` + p.qualified(t.name))
		if err != nil {
			return nil, err
		}
		counts = append(counts, Count{Table: t.name, Columns: int64(t.width()), Added: t.added, Present: present})
	}
	return counts, nil
}

// integer returns the one value of a query, or 0 for NULL.
func (p *Plan) integer(query string) (n int64, err error) {
	err = p.db.Query(query, func(row []bridge.Value) error {
		if row[0].Kind() == bridge.Integer {
			n = row[0].Int()
		}
		return nil
	})
	return n, err
}
