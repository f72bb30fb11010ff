package detach

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// expectUnused also looks for a journal that an earlier file of the name left behind, which SQLite would apply to the copy.
func expectUnused(target string) error {
	for _, name := range []string{target, target + "-journal", target + "-wal"} {
		if _, err := os.Lstat(name); err == nil {
			return fmt.Errorf("%q exists already; remove it, or choose another name", name)
		}
	}
	return nil
}

// privateFolderBeside returns an absolute path, which SQLite cannot take for a URI.
func privateFolderBeside(target string) (string, error) {
	parent, err := filepath.Abs(filepath.Dir(target))
	if err != nil {
		return "", err
	}
	return os.MkdirTemp(parent, ".detach-")
}

// original is what the copy takes over from its source, besides the pages.
type original struct {
	journalMode string
	permissions fs.FileMode
}

// takeSnapshot copies the database at a DSN to a new file, as it is at one moment.
func takeSnapshot(ctx context.Context, dsn, path string) (found original, err error) {
	err = withConnection(ctx, dsn, func(source connection) error {
		// The open transaction holds the moment. Without it, each write by another connection would restart the backup.
		if err := source.exec("BEGIN", "SELECT count(*) FROM sqlite_master"); err != nil {
			return err
		}
		if found, err = describeOriginal(source); err != nil {
			return err
		}
		return withConnection(ctx, fileDSN(path), source.backUpTo)
	})
	return found, err
}

func describeOriginal(source connection) (original, error) {
	found := original{journalMode: "DELETE", permissions: 0o600}
	rows, err := source.Rows("PRAGMA journal_mode; PRAGMA database_list")
	if err != nil {
		return found, err
	}
	mode, path := rows[0][0], rows[1][2]
	if mode == "wal" { // the only mode that a file remembers
		found.journalMode = "WAL"
	}
	if info, err := os.Stat(path); err == nil {
		found.permissions |= info.Mode().Perm()
	}
	return found, nil
}

func (db connection) backUpTo(target connection) error {
	const pagesBetweenInterrupts = 4096
	backup, err := target.opened.Backup("main", db.opened, "main")
	if err != nil {
		return err
	}
	for done := false; !done && err == nil; {
		if err = db.ctx.Err(); err == nil {
			done, err = backup.Step(pagesBetweenInterrupts)
		}
	}
	if finishErr := backup.Finish(); err == nil {
		return finishErr
	}
	return err
}

// publish moves a finished file to its name, unless something has taken that name meanwhile.
func publish(finished, target string, permissions fs.FileMode) error {
	file, err := os.OpenFile(finished, os.O_RDWR, 0)
	if err != nil {
		return err
	}
	_ = file.Chmod(permissions) // some file systems have none
	if err := errors.Join(file.Sync(), file.Close()); err != nil {
		return err
	}
	// A rename would replace an existing file, so the name is claimed first.
	claim, err := os.OpenFile(target, os.O_WRONLY|os.O_CREATE|os.O_EXCL, permissions)
	if err != nil {
		return err
	}
	if err := errors.Join(claim.Close(), os.Rename(finished, target)); err != nil {
		return errors.Join(err, os.Remove(target))
	}
	return nil
}
