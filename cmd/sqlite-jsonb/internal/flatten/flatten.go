// Package flatten loads JSON records into plain tables: a row for each record, and a child table for each array of objects.
//
//	plan, err := flatten.NewPlan(db, flatten.Job{Schema: "main", Table: "orders", Read: read})
//	err = plan.Load()
//
// It reads its input three times: a sample to find the records, all of them to choose the types, and all again to write.
// The caller holds a transaction around both calls. Each column's path is a comment in the schema, by which a later load finds it.
package flatten

import (
	"errors"
	"fmt"
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonfile"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/records"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/survey"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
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
	// Layout is where the records are, and Records how many there are.
	records.Layout
	Records int64
	// Notes tell of what the load does to earlier rows, or leaves otherwise than one might expect.
	Notes []string

	db     *bridge.Conn
	job    Job
	tables []*table // each after its parent
	moving []*table // new ones that take over columns
	names  names    // of all that is in the schema
	keys   int      // the most that a record has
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
	if p.Layout, err = p.chooseLayout(stored); err != nil {
		return nil, err
	}
	if err := p.ReadNames(func(options jsonfile.Options) *jsonfile.Reader { return job.Read(Sampling, options) }); err != nil {
		return nil, err
	}
	err = p.design(stored)
	if errors.Is(err, records.ErrNotColumnar) {
		p.Layout = p.Plain()
		err = p.design(stored)
	}
	return p, err
}

// design settles the tables and their columns.
func (p *Plan) design(stored *storedTable) error {
	root, err := p.survey(stored)
	if err != nil {
		return err
	}
	p.Records = root.Total()
	p.layOut(root, stored)
	for _, t := range p.tables {
		if err := p.settleColumns(t); err != nil {
			return err
		}
		if t.width() > sqliteMaxColumns {
			return fmt.Errorf("%s would have %d columns, and SQLite allows %d; load these records into another table", t.name, t.width(), sqliteMaxColumns)
		}
	}
	p.noteNumbersAsText()
	return nil
}

// note adds one only once, though the tables may be designed again.
func (p *Plan) note(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(p.Notes, note) {
		p.Notes = append(p.Notes, note)
	}
}

// chooseLayout takes what a given path leads to as it is, which is the way out of any wrong guess.
func (p *Plan) chooseLayout(stored *storedTable) (records.Layout, error) {
	given := p.job.Path
	if given != nil && !given.EndsInName() {
		return records.Layout{Path: *given}, nil
	}
	sample, err := records.Look(p.job.Read(Sampling, jsonfile.Options{Abridge: true}))
	switch {
	case err != nil:
		return records.Layout{}, err
	case given != nil:
		return records.Layout{Path: sample.Completed(*given)}, nil
	case stored != nil && sample.Bears(stored.path, stored.hasKey):
		return sample.Layout(stored.path, stored.hasKey), nil
	}
	return sample.Layout(sample.Path(), stored.hasKey), nil
}

func (p *Plan) survey(stored *storedTable) (*survey.Node, error) {
	seen := survey.Survey{ForTables: true, OfRecords: true, Known: map[string]bool{}}
	stored.tellObjects(seen.Known, "$")
	p.keys = p.Path.Keys()
	err := p.Each(p.job.Read(Surveying, jsonfile.Options{Path: p.Path}), func(record jsonb.Value, keys []string) error {
		seen.Add(record)
		p.keys = max(p.keys, len(keys))
		return nil
	})
	return seen.Root(), err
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
