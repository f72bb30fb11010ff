// Package vtab is the SQL functions, in plain Go: a file for each family, over one
// planner and one cursor that every table function shares.
//
//	session := vtab.NewSession(conn)
//	err := session.Register(vtab.Catalog...)
//
// It is the inside of the driver and of the loadable library, which are the ways to use
// it. Its names take the module's internal types, and may change in any release.
package vtab

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/goessner"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonop"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/index"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// Session is what the functions on one connection share.
type Session struct {
	conn        *bridge.Conn
	settings    settings
	warnings    warningLog
	guards      guards
	health      healthMemo
	encoding    encoding
	times       timeMemo
	memo        jsonb.Memo
	paths       cache[*jsonop.Path]
	selectors   cache[*goessner.Selector]
	definitions cache[undeclared]
	indexPlans  cache[index.Plan]
	scalars     workspace // scalar functions run one at a time

	interrupted func() bool
}

// NewSession returns a session with the default settings and no functions.
func NewSession(conn *bridge.Conn) *Session {
	s := &Session{conn: conn, settings: defaultSettings(), interrupted: conn.Interrupted}
	s.scalars.Session = s
	return s
}
