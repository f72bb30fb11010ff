package sqlitejsonb

import (
	"context"
	"database/sql/driver"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/mattn/go-sqlite3"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/host"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// script is the SQL of one Exec or Query, which may be several statements. They are compiled
// one at a time, since how each is compiled may depend on what those before it create.
type script struct {
	conn       *Conn
	text       string
	statements []string
	isForeign  bool // or else SQLite is given each statement as it was written

	args   []driver.NamedValue
	taken  int           // how many of args the earlier statements took
	result driver.Result // nil until a statement has run
}

// readScript returns nil for a text that is one plain statement.
func (c *Conn) readScript(text string, args []driver.NamedValue) *script {
	statements, isForeign := c.installed.Split(text)
	if !isForeign {
		if _, after, _ := strings.Cut(text, ";"); strings.TrimSpace(after) == "" {
			return nil
		}
		// go-sqlite3 would take a comment after the semicolon for the last statement, and give no rows.
		if statements = sqltoken.Statements(text); len(statements) == 1 && len(statements[0]) == len(text) {
			return nil
		}
	}
	return &script{conn: c, text: text, statements: statements, isForeign: isForeign, args: args}
}

func (s *script) exec(ctx context.Context) (driver.Result, error) {
	err := s.run(ctx, func(last call) error { return s.execOne(ctx, last) })
	if s.result == nil {
		return new(result), err
	}
	return s.result, err
}

func (s *script) query(ctx context.Context) (rows driver.Rows, err error) {
	err = s.run(ctx, func(last call) (err error) {
		rows, err = s.conn.query(ctx, last)
		if err == nil && !s.isForeign && !last.changesRows { // see queryPlain
			err = s.conn.installed.RefuseStale(last.sql)
		}
		return err
	})
	switch {
	case err != nil && rows != nil:
		rows.Close()
	case err == nil && rows == nil: // there was no statement left to start
		return s.conn.noRows(ctx)
	}
	return rows, err
}

// execOne runs a statement to its end, and adds what it did to the script's result.
func (s *script) execOne(ctx context.Context, k call) error {
	done, err := s.conn.exec(ctx, k)
	if err != nil {
		return err
	}
	if s.result == nil || k.changesRows {
		s.result = done
		return nil
	}
	// The count stays that of the last write, except that lib/pq gives that of the very last statement.
	identified, counted := done, s.result
	if k.isAction() {
		identified = s.result
	}
	if s.conn.installed.Dialect.Rules().PostgresDriver {
		counted = done
	}
	both := new(result)
	both.lastInsertID, _ = identified.LastInsertId()
	both.rowsAffected, _ = counted.RowsAffected()
	s.result = both
	return nil
}

// run runs every statement to its end, except the last, which it hands to runLast.
func (s *script) run(ctx context.Context, runLast func(call) error) error {
	installed := s.conn.installed
	if !s.isForeign {
		if err := installed.RefuseStale(s.text); err != nil {
			return err
		}
	}
	return installed.RunScript(s.statements, func(place int) error {
		statement := s.statements[place]
		run := func(k call) error {
			if place < len(s.statements)-1 {
				return s.execEarlier(ctx, k)
			}
			if err := s.checkLastHasArgs(ctx, k); err != nil {
				return err
			}
			return runLast(k)
		}
		if !s.isForeign {
			return s.locate(ctx, place, run(call{sql: statement, shape: s.conn.shapeOf(statement), args: s.argsLeft()}))
		}
		if s.taken > 0 && s.conn.continuesNumbers(statement) {
			s.taken = 0
		}
		return installed.Use(statement, nil, func(t *host.Translation) error {
			return run(translatedCall(t, s.conn.shapeOf(t.SQL), nil, s.argsLeft()))
		})
	})
}

// execEarlier runs a statement that is not the last. It takes only as many arguments as it has parameters.
func (s *script) execEarlier(ctx context.Context, k call) (err error) {
	if len(k.args) == 0 || k.isAction() {
		return s.execOne(ctx, k)
	}
	if k.prepared, err = s.conn.prepareAsIs(ctx, k.sql); err != nil {
		return err
	}
	defer k.prepared.Close()
	count := k.prepared.NumInput()
	if err := s.checkCount(count); err != nil {
		return err
	}
	s.taken += count
	k.args = slices.Concat(k.args[:count], namedAmong(k.args[count:]))
	return s.execOne(ctx, k)
}

// checkLastHasArgs is for a script with both kinds of argument. go-sqlite3 counts a named one
// that serves again, and so would let a positional one go missing, as NULL.
func (s *script) checkLastHasArgs(ctx context.Context, k call) error {
	if s.taken == 0 || k.isAction() || len(namedAmong(s.args)) == 0 {
		return nil
	}
	prepared, err := s.conn.prepareAsIs(ctx, k.sql)
	if err != nil {
		return err
	}
	defer prepared.Close()
	return s.checkCount(prepared.NumInput())
}

func (s *script) checkCount(wanted int) error {
	left := max(len(s.args)-s.taken, 0)
	if len(namedAmong(s.args)) == len(s.args) {
		left = len(s.args)
	}
	if left < wanted {
		return fmt.Errorf("not enough args to execute query: want %d got %d", wanted, left)
	}
	return nil
}

// argsLeft returns the arguments that no statement has taken, numbered from 1. Those with names serve every statement.
func (s *script) argsLeft() []driver.NamedValue {
	taken := min(s.taken, len(s.args))
	if taken == 0 {
		return s.args
	}
	left := slices.Concat(s.args[taken:], namedAmong(s.args[:taken]))
	for i := range left {
		left[i].Ordinal = i + 1
	}
	return left
}

func namedAmong(args []driver.NamedValue) (named []driver.NamedValue) {
	for _, arg := range args {
		if arg.Name != "" {
			named = append(named, arg)
		}
	}
	return named
}

// locate makes the SQLOffset of a syntax error count from the start of the script, as go-sqlite3 promises.
// Only go-sqlite3 can set that, so it is given the statement again, after as many spaces as there was text.
func (s *script) locate(ctx context.Context, place int, err error) error {
	failure, isSQLites := errors.AsType[sqlite3.Error](err)
	if !isSQLites || failure.SQLOffset() < 0 {
		return err
	}
	end := 0
	for _, statement := range s.statements[:place+1] {
		end += strings.Index(s.text[end:], statement) + len(statement)
	}
	failed := s.statements[place]
	prepared, located := s.conn.SQLiteConn.PrepareContext(ctx, strings.Repeat(" ", end-len(failed))+failed)
	if located == nil {
		prepared.Close()
		return err
	}
	return located
}

// continuesNumbers reports whether a statement has a $2 or higher but no $1, and so counts from the start of its script.
func (c *Conn) continuesNumbers(statement string) (hasNumbers bool) {
	rules := c.installed.Dialect.Rules()
	for t := rules.Lexicon.Next(statement, 0); rules.DollarNumbers && t.Kind != sqltoken.End; t = rules.Lexicon.Next(statement, t.End()) {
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
