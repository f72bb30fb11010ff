package vtab

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// refuseGuardInViews keeps a database from changing the limits of someone else's query.
//
// A trigger's cursors close with the trigger, but a view's stay open in the query around it. SQLite
// does not say which of them a scan comes from, so the guard runs only while no view reads it.
func refuseGuardInViews(conn *bridge.Conn) error {
	schemas, err := schemasOf(conn)
	if err != nil {
		return err
	}
	for _, schema := range schemas {
		views := `SELECT name, CAST(sql AS TEXT) FROM ` + sqltoken.QuoteName(schema) + `.sqlite_master
			WHERE lower(type) = 'view' AND instr(lower(sql), '` + matviewGuardName + `')`
		// An authorizer may also forbid reading the schema, and a materialized view must still be kept current.
		if err := conn.Query(views, refuseGuardIn); err != nil && bridge.CodeOf(err) != bridge.Denied {
			return err
		}
	}
	return nil
}

func refuseGuardIn(view []bridge.Value) error {
	if !mayReadGuard(view[1].Bytes()) {
		return nil
	}
	return sqlstate.InsufficientPrivilege.Errorf(
		"the view %s reads it, but only a materialized view's triggers may; drop that view", excerpt.Quoted(view[0].Bytes()))
}

// mayReadGuard reports whether the guard's name is anywhere in a view but a comment or a string that is a value.
// SQLite takes a string for a table's name too, so only a parser can tell.
func mayReadGuard(sql string) bool {
	values := map[int]bool{}
	if tree, err := syntax.Parse(sql, syntax.Options{}); err == nil {
		for _, value := range syntax.Find[*syntax.Literal](tree.Root) {
			values[value.Place().Start] = true
		}
	}
	for t := sqltoken.Next(sql, 0); t.Kind != sqltoken.End; t = sqltoken.Next(sql, t.End()) {
		if sqltoken.SameName(t.Value(), matviewGuardName) && !values[t.Start] {
			return true
		}
	}
	return false
}
