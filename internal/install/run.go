package install

import "github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"

// Run carries out one statement of the connection's dialect. If it comes to a SQLite
// statement that may have rows, Run hands that to execute, and closes it afterwards.
func (c *Connection) Run(statement string, execute func(*bridge.Stmt) error) error {
	if isStreamStatement(statement) {
		return c.runStreamStatement(statement)
	}
	stmt, _, err := c.SQLite.Prepare(statement)
	if stmt == nil {
		return err
	}
	defer stmt.Close()
	return execute(stmt)
}
