package sqlitejsonb

import (
	"context"
	"database/sql/driver"
)

// BeginTx implements [driver.ConnBeginTx].
func (c *Conn) BeginTx(ctx context.Context, options driver.TxOptions) (driver.Tx, error) {
	begun, err := c.SQLiteConn.BeginTx(ctx, options)
	if err != nil || !c.installed.Dialect.Rules().PostgresErrors {
		return begun, err
	}
	return transaction{begun, c}, nil
}

// transaction adds the SQLSTATE to the error of a deferred constraint, which fails only at the commit.
type transaction struct {
	driver.Tx
	conn *Conn
}

func (t transaction) Commit() error { return t.conn.reported(t.Tx.Commit()) }
