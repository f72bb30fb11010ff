package host

import (
	"encoding/json"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// wrapper is what we remember between requests of the Python package, which wraps sqlite3's connection:
// a committed version of main's schema, and the watch's generation at that version.
type wrapper struct {
	version    int64
	generation uint64
}

// ServeWrapper adds the function through which the Python package has its statements compiled.
// The two ship together, so what passes between them may change with any release.
//
//	SELECT jsonb_wrapper('prepare', 'SELECT $1::int', 'postgres');
//
// The answer is JSON in a blob, so that the connection's text_factory cannot alter it.
func (c *Connection) ServeWrapper() error {
	if c.wrapper != nil {
		return nil
	}
	err := c.SQLite.CreateFunction(bridge.Declaration{Name: "jsonb_wrapper", Flags: bridge.DirectOnly}, bridge.Body{Call: c.answerWrapper})
	if err == nil {
		c.wrapper = new(wrapper)
	}
	return err
}

// wrapperRequests answer nil when the wrapper should give the SQL to SQLite unchanged.
var wrapperRequests = map[string]func(c *Connection, sql string) (any, error){
	"split":   (*Connection).splitForWrapper,
	"prepare": (*Connection).prepareForWrapper,
	"perform": (*Connection).performForWrapper,
}

func (c *Connection) answerWrapper(args []bridge.Value, result *bridge.Result) error {
	if len(args) != 3 || wrapperRequests[args[0].Bytes()] == nil {
		return sqlstate.UndefinedFunction.Errorf("it serves the Python package alone; use jsonb_exec or jsonb_rewrite")
	}
	d, err := dialect.Parse(args[2].Bytes())
	if err != nil {
		return err
	}
	defer func(own dialect.Dialect) { c.Dialect = own }(c.Dialect)
	c.Dialect = d

	answer, err := wrapperRequests[args[0].Bytes()](c, strings.Clone(args[1].Bytes()))
	if answer == nil || err != nil {
		return c.WithState(err)
	}
	encoded, err := json.Marshal(answer)
	result.SetBlob(string(encoded))
	return err
}

func (c *Connection) splitForWrapper(script string) (any, error) {
	if !c.mayTranslate(script) && !c.HasViews() {
		return nil, nil
	}
	return c.Dialect.Rules().Lexicon.Statements(script), nil
}

// wrapperPlan tells the wrapper how to run one statement.
type wrapperPlan struct {
	SQL string `json:"sql"`
	// IsAction has the wrapper ask for "perform" instead.
	IsAction bool `json:"is_action"`
	// Verbs are the first words of the source and of SQL. Python opens a transaction by the first word.
	Verbs      [2]string          `json:"verbs"`
	Parameters []wrapperParameter `json:"parameters,omitempty"`
}

// wrapperParameter is a parameter whose value Python may have to convert, such as a dict that is read as JSON.
type wrapperParameter struct {
	Number int    `json:"number"`
	Name   string `json:"name"`
	Kind   string `json:"kind"`
}

func (c *Connection) prepareForWrapper(script string) (plan any, err error) {
	if c.mayReadTables(script) && !c.isYetToLock() {
		c.watch.vouched = c.vouchForViews()
		defer func() { c.watch.vouched = false }()
	}
	if !c.mayTranslate(script) {
		return nil, c.RefuseStale(script)
	}
	err = c.useOnly(script, func(t *Translation) error {
		plan = wrapperPlan{
			SQL: c.withNamelessNumbers(t.SQL), IsAction: t.Action != nil,
			Verbs: [2]string{verbOf(t.source), verbOf(t.SQL)}, Parameters: wrapperParameters(t),
		}
		return nil
	})
	return plan, err
}

// vouchForViews reports whether what we remember of the materialized views still holds, which spares each statement
// a reading of their definitions. The watch is off in Python, so this compares the schema's version. It trusts only
// a committed version, since after a rollback another schema can get the same number.
// Errors are left for the statement itself to meet.
func (c *Connection) vouchForViews() bool {
	if !c.HasViews() {
		_ = c.SQLite.Exec("SELECT 1 FROM main.sqlite_master WHERE 0") // this has SQLite load any view that another connection has created
		return false
	}
	version, err := c.schemaVersion("main")
	switch {
	case err != nil:
		return false
	case *c.wrapper == wrapper{version, c.watch.generation}:
		return true
	case c.SQLite.TransactionState("main") == bridge.TransactionWrite:
		return false
	}
	c.watch.forget()
	*c.wrapper = wrapper{version, c.watch.generation}
	return true
}

func (c *Connection) performForWrapper(script string) (any, error) {
	return nil, c.useOnly(script, func(t *Translation) error {
		switch {
		case c.Session.Locked():
			return sqlstate.InsufficientPrivilege.Errorf("this statement is off, because the settings of this connection are locked")
		case t.Action == nil:
			return c.runToEnd(t) // the schema has changed since it was prepared
		}
		return t.Action()
	})
}

// useOnly is Use for a script that may hold no more than one statement.
func (c *Connection) useOnly(script string, run func(*Translation) error) error {
	statements := c.Dialect.Rules().Lexicon.Statements(script)
	switch {
	case c.inSavepoint:
		return sqlstate.WrongState.Errorf("it cannot be called from the SQL that it runs")
	case len(statements) > 1:
		return sqlstate.SyntaxError.Errorf("only one statement can be executed at a time")
	case len(statements) == 0:
		return nil
	}
	return c.Use(statements[0], nil, run)
}

// withNamelessNumbers writes ?1 for $1, which Python takes for a name, and from 3.14 will not fill from a list.
func (c *Connection) withNamelessNumbers(compiled string) string {
	if !c.Dialect.Rules().DollarNumbers {
		return compiled
	}
	respelled := []byte(compiled)
	for t := sqltoken.Next(compiled, 0); t.Kind != sqltoken.End; t = sqltoken.Next(compiled, t.End()) {
		if t.Kind == sqltoken.Parameter && strings.TrimRight(t.Text, "0123456789") == "$" {
			respelled[t.Start] = '?'
		}
	}
	return string(respelled)
}

func verbOf(statement string) string { return strings.ToUpper(sqltoken.Next(statement, 0).Text) }

func wrapperParameters(t *Translation) (parameters []wrapperParameter) {
	for _, p := range t.JSONParameters {
		kind := "json"
		if p.TextIsString {
			kind = "json_or_string"
		}
		parameters = append(parameters, wrapperParameter{p.Number, p.Name, kind})
	}
	for _, p := range t.Parameters {
		parameters = append(parameters, wrapperParameter{p.Number, p.Name, kindOf(p.Type)})
	}
	return parameters
}

func kindOf(t builtin.Type) string {
	switch {
	case t.IsJSON():
		return "jsonb"
	case t == builtin.Blob:
		return "bytea"
	case t == builtin.Boolean:
		return "boolean"
	case t == builtin.Text:
		return "text"
	case t.Family == sqltype.Float:
		return "float"
	}
	return "other"
}
