package sqlitejsonb

import (
	"context"
	"errors"
	"syscall"

	"github.com/mattn/go-sqlite3"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// codedError is an error of ours in which errors.As also finds go-sqlite3's, as a retry loop expects.
type codedError struct {
	cause error
	codes sqlite3.Error
}

func (e *codedError) Error() string   { return e.cause.Error() }
func (e *codedError) Unwrap() []error { return []error{e.cause, e.codes} }

// reported is [withCodes] for an error of a statement's, which under postgres18 has PostgreSQL's code too.
func (c *Conn) reported(err error) error {
	if err == nil {
		return nil
	}
	err = withCodes(c.installed.WithState(err))
	if c.installed.Dialect.Rules().PostgresErrors && sqlstate.Of(err) != "" && !errors.As(err, new(statedError)) {
		return statedError{err}
	}
	return err
}

// statedError has the method that the errors of lib/pq and pgx share.
type statedError struct{ error }

func (e statedError) Unwrap() error    { return e.error }
func (e statedError) SQLState() string { return string(sqlstate.Of(e.error)) }

// withCodes must see every error on its way out of the driver. A context's
// error stays as it is, as in go-sqlite3, since callers compare it with ==.
func withCodes(err error) error {
	if err == nil || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	if errors.As(err, new(sqlite3.Error)) {
		return err
	}
	codes := sqlite3.Error{Code: sqlite3.ErrError, ExtendedCode: sqlite3.ErrError.Extend(0)}
	var reported *bridge.Error
	if errors.As(err, &reported) {
		codes.Code = sqlite3.ErrNo(reported.Code)
		codes.ExtendedCode = sqlite3.ErrNoExtended(reported.ExtendedCode)
		codes.SystemErrno = syscall.Errno(reported.SystemErrno)
	} else if sqlstate.Of(err) == sqlstate.Canceled {
		codes.Code, codes.ExtendedCode = sqlite3.ErrInterrupt, sqlite3.ErrInterrupt.Extend(0)
	}
	return &codedError{err, codes}
}
