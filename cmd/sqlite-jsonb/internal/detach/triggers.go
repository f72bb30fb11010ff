package detach

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
)

// planTriggers drops every trigger. Those that seem to need nothing are tried in [plan.createTriggers].
// One that reads a frozen view is left out, since it would go on without an error and see old rows.
func (p *plan) planTriggers() {
	for _, trigger := range p.remaining(schema.Trigger) {
		if need := p.needOf(trigger); need != "" {
			p.leaveOut(trigger, "it needs "+need)
			continue
		}
		p.drop(trigger)
		p.triggers = append(p.triggers, trigger)
	}
}

// createTriggers keeps those that SQLite can compile. One may have lost the unique index that its
// ON CONFLICT names, or the INSTEAD OF trigger of a view that it writes to. It would then refuse every write.
func (p *plan) createTriggers(db connection) error {
	// A trigger may depend on a later one, so those that fail are tried again for as long as others succeed.
	failures := map[string]error{}
	pending := slices.Clone(p.triggers)
	for count := 0; count != len(pending); {
		count = len(pending)
		var failed []schema.Object
		for _, trigger := range pending {
			failure, err := p.tryTrigger(db, trigger)
			if err != nil {
				return err
			}
			if failures[trigger.Name] = failure; failure != nil {
				failed = append(failed, trigger)
			}
		}
		pending = failed
	}
	// The order in which triggers are created decides the order in which they fire.
	for _, trigger := range p.triggers {
		if failure := failures[trigger.Name]; failure != nil {
			p.reportLeftOut(trigger, "it cannot run: "+failure.Error())
		} else if err := db.exec(trigger.Drop(), trigger.Create()); err != nil {
			return err
		}
	}
	return nil
}

// tryTrigger creates a trigger. If a write that fires it does not compile, it drops the trigger again, and returns that failure.
func (p *plan) tryTrigger(db connection, trigger schema.Object) (failure, err error) {
	if failure = db.exec(trigger.Create()); failure == nil {
		failure = db.compileWrite(trigger.Firing().Event, trigger.Table)
	}
	switch {
	case failure == nil || p.excuse(failure):
		return nil, nil
	case isSQLError(failure):
		return failure, db.exec(trigger.Drop())
	}
	return nil, failure
}
