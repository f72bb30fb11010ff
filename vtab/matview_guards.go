package vtab

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// These functions give a materialized view settings and warnings of its own. They are part of its stored format.

// jsonb_stream_guard(view, max_expansion, on_limit, on_malformed[, quiet]) is one row with no columns.
//
// While its cursor is open, these settings replace the connection's. SQLite closes the cursor when the trigger ends,
// even after an error, which a pair of calls to set and restore them could not promise.
// Warnings are held for jsonb_stream_warnings(view), or dropped if quiet is given.
var matviewGuard = tableFunction{
	signature: signature{
		Name: matviewGuardName, Args: []string{"view", "max_expansion", "on_limit", "on_malformed", "quiet"}, Optional: 1,
	},
	Unguarded: true,
	Check: func(s *Session, _ func(int) *bridge.Value, _ int) error {
		s.guards.checkedViews = false // this statement may have reached it through a new one
		return nil
	},
	Rows: func(c *call) rows { return &guard{Session: c.Session} },
}

const matviewGuardName = "jsonb_stream_guard"

type guard struct {
	*Session
	view  string
	inner settings
	given bool
	quiet bool
	// catches is true if a malformed document skips the row; see [Session.skipsRow].
	skipsRows bool
}

// guards is a connection's open guards, and what they have recorded for each view.
type guards struct {
	stack   []*guard
	outer   settings // the connection's own
	held    map[string][]Warning
	skipped map[string]bool
	// checkedViews is true once [refuseGuardInViews] has passed. It is reset whenever a call of the guard is planned.
	checkedViews bool
}

func (g *guard) start(args []bridge.Value) (int, error) {
	g.close()
	if !g.guards.checkedViews {
		if err := refuseGuardInViews(g.conn); err != nil {
			return 0, err
		}
		g.guards.checkedViews = true
	}
	if len(g.guards.stack) == 0 {
		g.guards.outer = g.settings
	}
	outer := g.guards.outer
	g.inner = defaultSettings()
	g.inner.maxExpansion = max(int64(numberOf(&args[1])), 0)
	g.inner.truncate, g.inner.skipMalformed = args[2].Bytes() == "truncate", strings.HasPrefix(args[3].Bytes(), "skip")
	g.skipsRows, g.quiet = args[3].Bytes() == "skip row", len(args) > 4
	// Anyone can call this, so it must not lift a locked limit. Reaching one is then an error.
	if g.inner.locked = outer.locked; outer.locked {
		g.inner.maxSteps = outer.maxSteps
		if limit := outer.maxExpansion; limit > 0 && (g.inner.maxExpansion == 0 || g.inner.maxExpansion > limit) {
			g.inner.maxExpansion, g.inner.truncate = limit, false
		}
	}
	if g.given = false; g.view != args[0].Bytes() {
		g.view = strings.Clone(args[0].Bytes())
	}
	delete(g.guards.held, g.view)
	delete(g.guards.skipped, g.view)
	g.guards.stack, g.settings = append(g.guards.stack, g), g.inner
	return 0, nil
}

func (g *guard) next(*bridge.Texts, []bridge.Value) (found bool, _ error) {
	found, g.given = !g.given, true
	return found, nil
}

func (g *guard) close() {
	at := slices.Index(g.guards.stack, g)
	if at < 0 {
		return
	}
	if g.guards.stack, g.settings = slices.Delete(g.guards.stack, at, at+1), g.guards.outer; len(g.guards.stack) > 0 {
		g.settings = g.guards.innermost().inner
	}
}

func (g *guards) innermost() *guard        { return g.stack[len(g.stack)-1] }
func (g *guards) skipsMalformedRows() bool { return len(g.stack) > 0 && g.innermost().skipsRows }
func (g *guards) isQuiet() bool            { return len(g.stack) > 0 && g.innermost().quiet }

// hold keeps a warning for a view's log. An empty view means that of the innermost guard, if there is one.
func (g *guards) hold(view string, warning Warning) {
	if view == "" && len(g.stack) == 0 {
		return
	} else if view == "" {
		view = g.innermost().view
	}
	if g.held == nil || len(g.held) > maxWarnings { // of views that were never asked about
		g.held = map[string][]Warning{}
	}
	// A skip or a truncation matters more than one more rounded value.
	if len(g.held[view]) < maxWarnings || warning.Code != sqlstate.Warning && len(g.held[view]) < 2*maxWarnings {
		g.held[view] = append(g.held[view], warning)
	}
}

// jsonb_stream_warnings(view) gives the warnings that are held for a view, and forgets them.
// It ends the view's guard, so that a user's triggers on the view run under the connection's settings.
var matviewWarnings = tableFunction{
	signature: signature{Name: "jsonb_stream_warnings", Args: []string{"view"}},
	Columns:   warnings.Columns,
	Unguarded: true,
	Rows:      func(c *call) rows { return &heldRows{warningRows{call: c}} },
}

type heldRows struct{ warningRows }

func (r *heldRows) start(args []bridge.Value) (int, error) {
	if len(r.guards.stack) > 0 && r.guards.innermost().view == args[0].Bytes() {
		r.guards.innermost().close()
	}
	r.left = r.guards.held[args[0].Bytes()]
	delete(r.guards.held, args[0].Bytes())
	return len(r.wanted), nil
}
