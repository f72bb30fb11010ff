package detach

import (
	"errors"
	"fmt"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
)

// verify tries the finished copy on a connection without the extension, and changes nothing.
func (j *job) verify(db connection) error {
	objects, err := schema.All(db, "main")
	if err != nil {
		return err
	}
	for _, o := range objects {
		if err := j.verifyObject(db, o); err != nil && !j.excuse(err) {
			return fmt.Errorf("%s: %w", describe(o), err)
		}
	}
	for _, check := range []func(connection) error{checkIntegrity, j.checkRenaming} {
		if err := check(db); err != nil && !j.excuse(err) {
			return err
		}
	}
	return nil
}

func (j *job) verifyObject(db connection, o schema.Object) error {
	switch {
	case o.Kind == schema.View || o.IsVirtual():
		return db.compile("SELECT * FROM " + o.QualifiedName())
	case o.Kind != schema.Table || strings.HasPrefix(o.Name, "sqlite_"):
		return nil
	}
	for _, event := range []schema.Event{schema.Insert, schema.Update, schema.Delete} {
		if err := db.compileWrite(event, o.Name); err != nil {
			return err
		}
	}
	return j.checkForeignKeys(db, o)
}

// checkForeignKeys only warns. A key that is broken here was broken in the original, or held only under a collation that is left out.
func (j *job) checkForeignKeys(db connection, table schema.Object) error {
	orphans := 0
	err := db.Query("PRAGMA main.foreign_key_check("+quote(table.Name)+")", func([]bridge.Value) error {
		orphans++
		return nil
	})
	if err != nil && strings.HasPrefix(err.Error(), "foreign key mismatch") {
		j.warn("the %s cannot be written while foreign keys are on, as in the original: %v", describe(table), err)
		return nil
	}
	if orphans > 0 {
		j.warn("the %s has rows whose foreign key finds no parent; PRAGMA foreign_key_check lists them", describe(table))
	}
	return err
}

// checkIntegrity passes over CHECK constraints, since a row that broke one in the original is copied all the same.
func checkIntegrity(db connection) error {
	findings, err := db.Texts("PRAGMA ignore_check_constraints = ON; PRAGMA main.integrity_check(1)")
	if err == nil && findings[0] != "ok" {
		return errors.New(findings[0])
	}
	return err
}

// checkRenaming only warns of a trigger. That one does its work, and so is worth more than a rename.
func (j *job) checkRenaming(db connection) error {
	err := db.tryRenaming()
	if err != nil && strings.HasPrefix(err.Error(), "error in trigger ") && !j.excuse(err) {
		j.warn("no table can be renamed, as in the original: %v", err)
		return nil
	}
	return err
}
