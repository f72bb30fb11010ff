package matview

import (
	"cmp"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
)

// The name jsonb_each means our function on most connections, and SQLite's own on one that was opened with keep_builtin.
// The two give different values. This file makes a view mean the same one, whichever connection writes to its table.

const sharedEach, ourEach = "jsonb_each", "pg_jsonb_each"

// spellOutEach gives each call of our function the name that it has on every connection.
func (v *view) spellOutEach() {
	for _, call := range syntax.Find[*syntax.TableCall](v.query) {
		switch {
		case !call.Name.Is(sharedEach):
		case v.catalog.KeepsBuiltinEach():
			v.callsBuiltinEach = true
		case !v.hasTable(sharedEach):
			call.Name, call.Alias.Name = ourEach, cmp.Or(call.Alias.Name, call.Name)
			call.Remake()
		}
	}
}

func (v *view) hasTable(name string) bool {
	_, exists, err := schema.Find(v.db, "main", name)
	v.Fail(err)
	return exists
}

// requireBuiltinEach returns a statement that compiles only if jsonb_each is SQLite's, if the view calls that.
// SQLite's function has no other name, so another writer gets an error, which quotes the alias.
func (v *view) requireBuiltinEach() string {
	if !v.callsBuiltinEach {
		return ""
	}
	const alias = `"the materialized view needs SQLite's own jsonb_each"`
	return "SELECT " + alias + ".fullkey FROM jsonb_each(NULL) AS " + alias + " WHERE 0"
}

// catalogFor returns the catalog under which a view's query means what it did when its triggers were written.
func (b *builder) catalogFor(e entry) check.Catalog {
	if !b.db.KeepsBuiltinEach() {
		return b.db
	}
	hooks, err := schema.Select(b.db, "main", "name = ?", e.Prefix()+"insert")
	b.Fail(err)
	if len(hooks) == 0 {
		return b.db
	}
	if called := hooks[0].References(); called.HasTable("main", ourEach) && !called.HasTable("main", sharedEach) {
		return withOurEach{b.db}
	}
	return b.db
}

type withOurEach struct{ check.Catalog }

func (withOurEach) KeepsBuiltinEach() bool { return false }
