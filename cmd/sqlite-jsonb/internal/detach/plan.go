package detach

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/matview"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/track"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// plan is what will become of each object of the snapshot.
type plan struct {
	*job
	// These are connections to the snapshot, with the extension and without. They serve only while the plan is being made.
	extended, plain connection

	objects []schema.Object
	// relations has the tables and views, and gone those that the copy will lack or hold as fixed rows. Both go by lower-case name.
	relations, gone map[string]schema.Object
	// dropped has the objects that go from the snapshot, whether or not they come back.
	dropped []schema.Object

	// These are created again.
	tables   []*remadeTable
	views    []frozenView
	indexes  []schema.Object
	triggers []schema.Object
}

// internalName matches the names of the registry, of a helper table, and of the parts of a view or a gin index.
// A user's table that merely has the same prefix is no part of ours, and keeps its rows.
var internalName = regexp.MustCompile(
	`(?s)^` + regexp.QuoteMeta(helper.NamePrefix) + `(streams|[0-9a-f]{24}|.*\$[0-9a-f]{6}\$.+)$`)

func (j *job) newPlan(db connection) (p *plan, err error) {
	p = &plan{job: j, extended: db, relations: map[string]schema.Object{}, gone: map[string]schema.Object{}}
	if p.objects, err = schema.All(db, "main"); err != nil {
		return nil, err
	}
	for _, o := range p.objects {
		if o.Kind == schema.Table || o.Kind == schema.View {
			p.relations[sqltoken.FoldName(o.Name)] = o
		}
	}
	p.dropInternalObjects()
	return p, withConnection(db.ctx, fileDSN(p.snapshot), func(plain connection) error {
		p.plain = plain
		// Each kind of object may depend on those before it.
		for _, step := range []func() error{p.planTables, p.planIndexes, p.planViews} {
			if err := step(); err != nil {
				return err
			}
		}
		p.planTriggers()
		return nil
	})
}

func (p *plan) dropInternalObjects() {
	_, hasRegistry := p.relations[matview.Registry]
	for _, o := range p.objects {
		if internalName.MatchString(o.Name) {
			p.drop(o)
		} else if track.IsListing(o) && hasRegistry {
			p.leaveOut(o, "it is about materialized views")
		}
	}
}

// remaining returns the user's objects of a kind that have SQL of their own, but for tables and views that are gone.
func (p *plan) remaining(kind string) (found []schema.Object) {
	for _, o := range p.objects {
		// A trigger may have the name of a table.
		if o.Kind == kind && o.SQL != "" && !internalName.MatchString(o.Name) && (kind == schema.Trigger || !p.isGone(o.Name)) {
			found = append(found, o)
		}
	}
	return found
}

func (p *plan) isGone(relation string) bool {
	_, found := p.gone[sqltoken.FoldName(relation)]
	return found
}

func (p *plan) drop(o schema.Object) {
	p.dropped = append(p.dropped, o)
	if o.Kind == schema.Table || o.Kind == schema.View {
		p.gone[sqltoken.FoldName(o.Name)] = o
	}
}

func (p *plan) leaveOut(o schema.Object, reason string) {
	p.drop(o)
	p.reportLeftOut(o, reason)
}

func (p *plan) reportLeftOut(o schema.Object, reason string) {
	p.changed("%s is left out: %s", describe(o), reason)
}

func describe(o schema.Object) string { return fmt.Sprintf("%s %q", o.Kind, o.Name) }

// needOf returns what a view or a trigger needs that the copy will lack, or "".
func (p *plan) needOf(o schema.Object) string {
	if need := p.unportable.inObject(o); need != "" {
		return need
	}
	for _, table := range o.References().Tables {
		_, isStored := p.relations[table.Name]
		switch {
		case internalName.MatchString(table.Name):
			return "a table function of the extension"
		case p.isGone(table.Name):
			return describe(p.gone[table.Name])
		case !isStored && p.unportable.has(module, table.Name):
			return p.unportable.named(module, table.Name)
		}
	}
	return ""
}

// takeApart sets aside the rows that only the extension can read, and then drops all that needs it.
func (p *plan) takeApart(db connection) error {
	if err := p.stageViews(db); err != nil {
		return err
	}
	for _, t := range p.tables {
		if err := p.stageTable(db, t); err != nil {
			return fmt.Errorf("cannot read the %s: %w", describe(t.Object), err)
		}
	}
	statements := []string{"BEGIN"}
	for _, o := range slices.Backward(p.dropped) {
		statements = append(statements, o.Drop())
	}
	for _, t := range p.tables {
		statements = append(statements, t.Drop())
	}
	return db.exec(append(statements, "COMMIT")...)
}

// putTogether creates the triggers last, so that none of them sees a row being put back.
func (p *plan) putTogether(db connection) error {
	for _, t := range p.tables {
		if err := t.create(db); err != nil {
			return fmt.Errorf("cannot make the %s again: %w", describe(t.Object), err)
		}
	}
	for _, v := range p.views {
		if err := v.create(db); err != nil {
			return fmt.Errorf("cannot make a table of the %s: %w", describe(v.Object), err)
		}
	}
	for _, index := range p.indexes {
		if err := db.exec(index.Create()); err != nil {
			return fmt.Errorf("cannot make the %s again: %w", describe(index), err)
		}
	}
	return p.createTriggers(db)
}
