package install

import "github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"

// installStreams registers what the triggers of sources and materialized views call.
func (c *Connection) installStreams() error { return nil }

// isStreamStatement reports, from its first words, whether statement is about a source or a materialized view.
func isStreamStatement(string) bool { return false }

// runStreamStatement carries out such a statement. It has no rows and no parameters.
func (c *Connection) runStreamStatement(string) error {
	return sqlstate.FeatureNotSupported.Errorf("materialized views are not supported")
}
