package flatten

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/survey"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// Statements returns what [Plan.Load] would do to the schema.
func (p *Plan) Statements() (statements []string, _ error) {
	for _, t := range p.tables {
		statements = append(statements, p.additions(t)...)
		for _, c := range t.retyped() {
			retyping, err := p.retyping(t, c)
			if err != nil {
				return nil, err
			}
			statements = append(statements, retyping...)
		}
	}
	for _, t := range p.tables {
		if index := p.indexStatement(t); index != "" {
			statements = append(statements, index)
		}
	}
	return statements, nil
}

func (p *Plan) qualified(name string) string {
	return sqltoken.QuoteName(p.job.Schema) + "." + sqltoken.QuoteName(name)
}

// toCreate is the name as a person would write it in a CREATE.
func (p *Plan) toCreate(name string) string {
	if p.job.Schema == "main" {
		return survey.SQLName(name)
	}
	return p.qualified(name)
}

func (t *table) ownDefinition(name string) string {
	switch {
	case name == idColumn && t.parent == nil:
		return name + " " + comment(t.path) + " INTEGER PRIMARY KEY"
	case name == idColumn:
		return name + " INTEGER PRIMARY KEY"
	case name == parentColumn:
		const reference = "%s %s INTEGER NOT NULL REFERENCES %s (%s) ON DELETE CASCADE"
		return fmt.Sprintf(reference, name, comment(t.path), survey.SQLName(t.parent.name), idColumn)
	case name == ordinalColumn:
		return name + " INTEGER"
	}
	return name + " TEXT"
}

func (c *column) definitionAs(name string) string {
	return survey.SQLName(name) + " " + comment(c.path) + " " + string(c.typed.sqlType)
}

func (t *table) newDefinitions() (definitions []string) {
	taken := t.stored.columnNames()
	for _, name := range t.own {
		if taken.take(name) {
			definitions = append(definitions, t.ownDefinition(name))
		}
	}
	for _, c := range t.columns {
		if c.stored == nil {
			definitions = append(definitions, c.definitionAs(c.name))
		}
	}
	return definitions
}

// width returns how many columns the table has, once it is defined.
func (t *table) width() int { return len(t.stored.columnNames()) + len(t.newDefinitions()) }

func (p *Plan) additions(t *table) (statements []string) {
	if t.stored == nil {
		return []string{"CREATE TABLE " + p.toCreate(t.name) + " (\n  " + strings.Join(t.newDefinitions(), ",\n  ") + "\n)"}
	}
	for _, definition := range t.newDefinitions() {
		statements = append(statements, "ALTER TABLE "+p.qualified(t.name)+" ADD COLUMN "+definition)
	}
	return statements
}

// indexStatement returns "" for a table that needs none. An index is built faster after the rows than with them.
func (p *Plan) indexStatement(t *table) string {
	if t.parent == nil || t.stored != nil {
		return ""
	}
	name := p.names.takeLike(t.name + "_" + parentColumn)
	return fmt.Sprintf("CREATE INDEX %s ON %s (%s)", p.toCreate(name), survey.SQLName(t.name), parentColumn)
}

func (t *table) retyped() []*column {
	return slices.DeleteFunc(slices.Clone(t.columns), func(c *column) bool { return c.stored == nil || c.stored.sqlType == c.typed.sqlType })
}

const indexesOfColumn = `
	SELECT name, sql FROM %s AS i
	WHERE type = 'index' AND tbl_name = ?1 AND sql IS NOT NULL
	  AND EXISTS (SELECT 1 FROM pragma_index_info(i.name, ?2) WHERE name = ?3)`

// retyping moves a column's values to a new one, since SQLite cannot change a type, and builds its indexes again.
func (p *Plan) retyping(t *table, c *column) (statements []string, err error) {
	const spare = "_retyped"
	var indexes []string
	err = p.db.Query(fmt.Sprintf(indexesOfColumn, p.qualified("sqlite_master")), func(row []bridge.Value) error {
		statements = append(statements, "DROP INDEX "+p.qualified(row[0].Bytes()))
		create := strings.Clone(row[1].Bytes())
		if p.job.Schema != "main" {
			create = schema.Object{Schema: p.job.Schema, SQL: create}.Create()
		}
		indexes = append(indexes, create)
		return nil
	}, t.name, p.job.Schema, c.name)
	from, name := p.qualified(t.name), sqltoken.QuoteName(c.name)
	statements = append(statements,
		fmt.Sprintf("ALTER TABLE %s ADD COLUMN %s", from, c.definitionAs(spare)),
		fmt.Sprintf("UPDATE %s SET %s = %s WHERE %s IS NOT NULL", from, spare, converted(name, c.stored.sqlType, c.typed.sqlType), name),
		fmt.Sprintf("ALTER TABLE %s DROP COLUMN %s", from, name),
		fmt.Sprintf("ALTER TABLE %s RENAME COLUMN %s TO %s", from, spare, survey.SQLName(c.name)))
	return append(statements, indexes...), err
}

func (p *Plan) define(t *table) error {
	if err := p.db.Exec(strings.Join(p.additions(t), ";\n")); err != nil {
		return err
	}
	for _, c := range t.retyped() {
		statements, err := p.retyping(t, c)
		if err == nil {
			err = p.db.Exec(strings.Join(statements, ";\n"))
		}
		if err != nil {
			return fmt.Errorf("%s.%s must change from %s to %s, to hold the new values, but cannot: %w", t.name, c.name, c.stored.sqlType, c.typed.sqlType, err)
		}
	}
	return nil
}
