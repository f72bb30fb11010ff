package sqlitejsonb

import (
	"context"
	"database/sql/driver"
	"fmt"
	"strconv"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// execAllButLast returns the arguments of the last statement. Each takes those that the one
// before it left, unless it has no $1 and so numbers them from the start of the script.
func (c *Conn) execAllButLast(ctx context.Context, statements []string, all []driver.NamedValue) ([]driver.NamedValue, error) {
	args := all
	for i, statement := range statements[:len(statements)-1] {
		s := &stmt{conn: c, source: statement}
		err := s.use(ctx, func() error {
			own, left := share(args, s.NumInput())
			if len(own) < s.NumInput() {
				return fmt.Errorf("not enough args to execute query: want %d got %d", s.NumInput(), len(own))
			}
			args = left
			_, err := s.SQLiteStmt.ExecContext(ctx, bound(s.translation, own))
			return err
		})
		if s.SQLiteStmt != nil {
			s.Close()
		}
		if err != nil {
			return nil, err
		}
		if c.continuesNumbers(statements[i+1]) {
			args = all
		}
	}
	return args, nil
}

// share gives a statement so many arguments. Those with names serve every statement.
func share(args []driver.NamedValue, count int) (own, left []driver.NamedValue) {
	for _, arg := range args {
		if arg.Name != "" || arg.Ordinal <= count {
			own = append(own, arg)
		}
		arg.Ordinal -= count
		if arg.Name != "" || arg.Ordinal > 0 {
			left = append(left, arg)
		}
	}
	return own, left
}

func (c *Conn) continuesNumbers(statement string) (hasNumbers bool) {
	d := c.installed.Dialect
	for t := d.Lexicon().Next(statement, 0); d.IsPostgres() && t.Kind != sqltoken.End; t = d.Lexicon().Next(statement, t.End()) {
		if t.Kind != sqltoken.Parameter || t.Text[0] != '$' {
			continue
		}
		number, _ := strconv.Atoi(t.Text[1:])
		if number == 1 {
			return false
		}
		hasNumbers = hasNumbers || number > 1
	}
	return hasNumbers
}
