package host

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/optimize"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/matview"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/migrate"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Translation is what one statement comes to: SQL for SQLite, or an action.
type Translation struct {
	SQL string
	// Action, if set, carries the statement out instead, all or nothing. It has no rows and no parameters.
	Action func() error
	// Types are those of the result's columns, if all are known.
	Types []builtin.Type
	// JSONParameters are those that are read as JSON.
	JSONParameters []check.JSONParameter
	// Parameters are those whose types postgres18 has settled.
	Parameters []check.TypedParameter

	source  string
	dialect dialect.Dialect
	helpers []namedHelper
	// warnings are given each time that it has run, or has been shown by jsonb_rewrite.
	warnings []string
	// optimized is the setting that it was made under.
	optimized bool
	// reads is true for a query that writes nothing.
	reads bool
	// hadNoViews says that its generation of the schema has no materialized view that could be stale.
	hadNoViews bool
	// readsTemp is true if it depends on a temporary table.
	readsTemp bool
	// lasts says that it holds as long as the schema does, and generation is that schema's, or 0 if any will do.
	lasts      bool
	generation uint64
}

type namedHelper struct {
	helper.Table
	name string
}

func (t *Translation) size() int { return len(t.source) + len(t.SQL) }

// Split returns the statements of a script, or nil if SQLite can be handed all of it as it is.
func (c *Connection) Split(script string) (statements []string, isForeign bool) {
	if source := trimmed(script); c.watch.translations[source] != nil {
		return []string{source}, true
	}
	if !c.mayTranslate(script) {
		return nil, false
	}
	return c.Dialect.Rules().Lexicon.Statements(script), true
}

func (c *Connection) mayTranslate(script string) bool {
	if check.MayBeForeign(script, c.Dialect) {
		return true
	}
	for rest := script; rest != ""; {
		if sqltoken.Next(rest, 0).Is("DROP") || sqltoken.Next(rest, 0).Is("REINDEX") || matview.Recognizes(rest) {
			return true
		}
		if at := strings.IndexByte(rest, ';'); at < 0 || at == len(rest)-1 {
			break
		}
		_, rest, _ = sqltoken.Cut(rest)
	}
	return false
}

// purpose is what a translation is wanted for.
type purpose uint8

const (
	toRun purpose = iota
	// toPrepare is toRun without taking any lock.
	toPrepare
	// toKeep gives text that can be stored.
	toKeep
	// toKeepAgain is toKeep for part of an object that exists already.
	toKeepAgain
)

// translate compiles one statement afresh.
func (c *Connection) translate(statement string, d dialect.Dialect, why purpose) (_ *Translation, err error) {
	defer contain(&err)
	t := &Translation{SQL: statement, source: statement, dialect: d}
	work, err := migrate.Plan(statement, d)
	if work != nil && c.Session.Locked() && migrate.OnlyVerifies(statement, d) {
		return c.compile(statement, d, why) // Python's wrapper runs no action on a locked connection
	}
	if work != nil {
		if why != toRun && migrate.OnlyVerifies(statement, d) { // it has compiled text to show
			if t, err = c.compile(statement, d, why); err != nil {
				return nil, err
			}
		}
		t.Action = c.action(t, func() error { return work(migrating{c, d}) })
		return t, nil
	}
	if err != nil {
		return nil, err
	}
	if matview.Recognizes(statement) {
		t.Action = c.action(t, func() error { return c.runMatviewStatement(statement, d) })
		return t, nil
	}
	if target := readReindexing(statement); target != nil {
		t.Action = c.action(t, func() error { return c.reindex(*target) })
		return t, nil
	}
	return c.compile(statement, d, why)
}

// compile is translate for a statement that is the compiler's alone.
func (c *Connection) compile(statement string, d dialect.Dialect, why purpose) (*Translation, error) {
	t := &Translation{SQL: statement, source: statement, dialect: d, optimized: c.optimizing}
	known := &catalog{Connection: c, peeking: why == toPrepare}
	compile := lower.Compile
	if t.optimized && why == toRun {
		compile = optimize.Compile
	} else if why == toKeepAgain {
		compile = lower.CompileAgain
	}
	result, err := compile(statement, d, known)
	if known.err != nil {
		return nil, known.err
	} else if err != nil {
		return nil, err
	}
	t.SQL, t.helpers, t.warnings = result.SQL, named(result.Helpers), result.Warnings
	known.fleeting = known.fleeting || why == toPrepare && result.SQL != statement // it may yet be optimized
	if result.Info != nil {
		t.describe(result)
		t.lasts = t.lasts && !known.fleeting
	}
	if known.asked {
		t.generation, t.readsTemp = c.watch.generation, known.foundTemp
	}
	t.Action = c.actionFor(t, result)
	return t, nil
}

func named(tables []helper.Table) (helpers []namedHelper) {
	for _, table := range tables {
		helpers = append(helpers, namedHelper{table, table.Name()})
	}
	return helpers
}

func (t *Translation) describe(result lower.Result) {
	for _, column := range result.Info.Columns {
		t.Types = append(t.Types, column.Type)
	}
	t.JSONParameters, t.Parameters = result.Info.ParametersReadAsJSON(), result.Parameters
	q, isQuery := result.Info.Root.(*syntax.Query)
	t.lasts, t.reads = isQuery, isQuery && syntax.TargetOf(q) == nil
}

// actionFor returns nil for a statement that SQLite can carry out by itself.
func (c *Connection) actionFor(t *Translation, result lower.Result) func() error {
	switch trigger := triggerIn(t.SQL); {
	case result.MarksIndex:
		marker := t.SQL
		t.SQL = t.source // the marker alone would be a stale index
		return c.action(t, func() error { return c.createIndex(marker, result) })
	case trigger != nil && c.hasHelpers():
		return c.action(t, func() error {
			return c.createTrigger(trigger, result.Helpers, t.SQL)
		})
	case result.StoredIn != "" && len(result.Helpers) > 0:
		return c.action(t, func() error { return c.store(result.StoredIn, result.Helpers, t.SQL) })
	case sqltoken.Next(t.SQL, 0).Is("DROP") && c.hasHelpers():
		return c.action(t, func() error {
			if err := matview.CheckDropTable(t.SQL, c.database(), c.outside.inTransaction); err != nil {
				return err
			}
			if err := c.store("", nil, t.SQL); err != nil {
				return err
			}
			return c.sweepIndexes()
		})
	}
	return nil
}

// contain makes a fault of ours an error of the one statement. The bridge does the same for calls from C.
func contain(err *error) {
	if cause := recover(); cause != nil {
		*err = sqlstate.Internal.Errorf("sqlite-jsonb: internal error, please report it: %v", cause)
	}
}

// JSONColumns reports which of a statement's result columns are known to be JSON. It may return none.
func (c *Connection) JSONColumns(statement string) (isJSON []bool) {
	if info, err := check.Statement(statement, c.Dialect, &catalog{Connection: c}); err == nil {
		for _, column := range info.Columns {
			isJSON = append(isJSON, column.Type.IsJSON())
		}
	}
	return isJSON
}

// trimmed makes a script of one statement the same text as that statement.
func trimmed(sql string) string { return strings.TrimRight(sql, " \t\r\n") }
