package install

import "github.com/sqlite-jsonb/sqlite-jsonb/jsontable"

func isStreamStatement(string) bool { return false }

func (c *Connection) translateStream(string, jsontable.Dialect) (*Translation, error) {
	return nil, nil
}
