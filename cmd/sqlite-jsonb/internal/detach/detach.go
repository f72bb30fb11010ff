// Package detach writes a copy of a database that SQLite 3.38 and later can use without the extension.
//
//	report, err := detach.Copy(ctx, "file:shop.db?mode=ro", "plain.db")
//
// The copy is made by editing a snapshot, so whatever this package does not know about stays as it was.
// The steps run in a private folder beside the copy, in this order:
//
//  1. Take a snapshot, page by page. Nothing reads the original after that.
//  2. With the extension: refresh stale views, decide what must change, set aside the rows that it computes, and drop what needs it.
//  3. Without the extension: create the replacements, and put the rows back. SQLite thus refuses whatever step 2 missed.
//  4. Compact the file, check it on a new connection, and only then give it its name.
package detach

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
)

// Report says how a copy differs from its original.
type Report struct {
	// Changes has a sentence for each thing that was changed or left out.
	Changes []string
	// Warnings are about faults that the copy has, such as a function of another extension that it still calls.
	Warnings []string
}

// job is the making of one copy.
type job struct {
	Report
	// snapshot is the file that is edited, and staging holds rows while their table is made again.
	snapshot, staging string
	stagedTables      int
	unportable        unportable
}

// Copy reads the database at a DSN, and writes a new file at target. If it fails, there is no such file.
func Copy(ctx context.Context, dsn, target string) (Report, error) {
	if err := expectUnused(target); err != nil {
		return Report{}, err
	}
	folder, err := privateFolderBeside(target)
	if err != nil {
		return Report{}, err
	}
	defer os.RemoveAll(folder)

	j := &job{snapshot: filepath.Join(folder, "snapshot"), staging: filepath.Join(folder, "staging")}
	source, err := takeSnapshot(ctx, dsn, j.snapshot)
	if err != nil {
		return Report{}, err
	}
	finished := filepath.Join(folder, "finished")
	if err := j.convert(ctx, finished); err != nil {
		return Report{}, err
	}
	err = withConnection(ctx, fileDSN(finished), func(db connection) error {
		if err := j.verify(db); err != nil {
			return fmt.Errorf("the copy fails its check: %w", err)
		}
		return db.exec("PRAGMA journal_mode = " + source.journalMode)
	})
	if err != nil {
		return Report{}, err
	}
	return j.Report, publish(finished, target, source.permissions)
}

// convert edits the snapshot, and leaves the result at the path finished.
func (j *job) convert(ctx context.Context, finished string) (err error) {
	if j.unportable, err = findUnportable(ctx); err != nil {
		return err
	}
	var p *plan
	err = j.edit(ctx, func(db connection) error {
		extension, err := db.loadExtension()
		if err != nil {
			return err
		}
		defer extension.Close()
		if err := j.settleMaterializedViews(db, extension); err != nil {
			return err
		}
		if p, err = j.newPlan(db); err != nil {
			return err
		}
		return p.takeApart(db)
	})
	if err != nil {
		return err
	}
	if err := j.edit(ctx, p.putTogether); err != nil {
		return err
	}
	// Unlike a plain VACUUM, this keeps every rowid.
	err = j.edit(ctx, func(db connection) error { return db.Exec("VACUUM main INTO ?", finished) })
	if j.excuse(err) {
		// VACUUM needs every function that the schema calls. The snapshot is as good, only larger.
		return os.Rename(j.snapshot, finished)
	}
	return err
}

// edit opens the snapshot so that rows can be moved as they are: no key acts, and no check refuses a row that was there.
func (j *job) edit(ctx context.Context, work func(connection) error) error {
	return withConnection(ctx, fileDSN(j.snapshot), func(db connection) error {
		err := db.exec("PRAGMA journal_mode = DELETE", "PRAGMA foreign_keys = OFF", "PRAGMA ignore_check_constraints = ON")
		if err != nil {
			return err
		}
		if err := db.Exec("ATTACH ? AS staging; PRAGMA staging.synchronous = OFF", j.staging); err != nil {
			return err
		}
		return work(db)
	})
}

func (j *job) changed(format string, args ...any) {
	j.Changes = append(j.Changes, fmt.Sprintf(format, args...))
}

func (j *job) warn(format string, args ...any) {
	if warning := fmt.Sprintf(format, args...); !slices.Contains(j.Warnings, warning) {
		j.Warnings = append(j.Warnings, warning)
	}
}

// excuse reports whether err only says that something of another extension's is missing, and warns of that.
// The program that uses the copy may well have it.
func (j *job) excuse(err error) bool {
	kind, name := missingIn(err)
	if name == "" || j.unportable.has(kind, name) {
		return false
	}
	j.warn("the copy still needs the %s %q, which is no part of sqlite-jsonb; what uses it was kept, and not checked", kind, name)
	return true
}
