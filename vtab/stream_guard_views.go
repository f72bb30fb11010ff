package vtab

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// refuseGuardInViews keeps a database from changing the limits of someone else's query.
//
// A trigger's cursors close with the trigger, but a view's stay open in the query around it. SQLite
// does not say which of them a scan comes from, so the guard runs only while no view names it.
func refuseGuardInViews(conn *bridge.Conn) error {
	schemas, err := conn.Texts(`SELECT name FROM pragma_database_list`)
	if bridge.CodeOf(err) == bridge.Forbidden {
		schemas = []string{"main", "temp"} // an authorizer may forbid every pragma
	} else if err != nil {
		return err
	}
	for _, schema := range schemas {
		views := `SELECT name, CAST(sql AS TEXT) FROM ` + sqltoken.QuoteName(schema) + `.sqlite_master
			WHERE lower(type) = 'view' AND instr(lower(sql), '` + streamGuardName + `')`
		// So may it forbid reading the schema, and a materialized view must still be kept current.
		if err := conn.Query(views, refuseGuardIn); err != nil && bridge.CodeOf(err) != bridge.Forbidden {
			return err
		}
	}
	return nil
}

func refuseGuardIn(view []bridge.Value) error {
	name, sql := view[0].Bytes(), view[1].Bytes()
	for t := sqltoken.Next(sql, 0); t.Kind != sqltoken.End; t = sqltoken.Next(sql, t.End()) {
		if sqltoken.SameName(t.Value(), streamGuardName) {
			return sqlstate.InsufficientPrivilege.Errorf(
				"the view %s names it, but only a materialized view's triggers may; drop that view", excerpt.Quoted(name))
		}
	}
	return nil
}
