package detach

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
)

// frozenView is a view that becomes a table of its rows.
type frozenView struct {
	schema.Object
	reason  string
	columns []column
	// collations has a COLLATE clause, or "", for each column.
	collations []string
	staged     string
}

// planViews finds the views that need the extension, also through other views.
// Their text shows most of them. SQLite knows the rest, such as one that compares a column which has our collation.
func (p *plan) planViews() error {
	p.freezeViewsByText()
	for _, view := range p.remaining(schema.View) {
		err := p.plain.compile("SELECT * FROM " + view.QualifiedName())
		switch _, missing := missingIn(err); {
		case err == nil || p.excuse(err):
		case !isSQLError(err):
			return err
		case missing != "":
			p.freeze(view, "it needs "+missing)
		default:
			p.freeze(view, "it needs the extension") // or it is broken, which reading it will show
		}
	}
	p.freezeViewsByText()
	return p.freezeViewsThatStopRenames()
}

// freezeViewsThatStopRenames is for a view that SQLite can read, but rejects whenever any table is renamed.
// One that names the tables of a join in parentheses is such a view.
func (p *plan) freezeViewsThatStopRenames() error {
	for {
		var drops []string
		for _, o := range p.objects {
			if o.Kind == schema.Trigger || o.Kind == schema.View && p.isGone(o.Name) {
				drops = append(drops, o.Drop())
			}
		}
		err := p.extended.tryRenaming(drops...) // the tables still have our collations
		if err == nil || p.excuse(err) {
			return nil
		}
		views := p.remaining(schema.View)
		blamed := slices.IndexFunc(views, func(view schema.Object) bool {
			return strings.HasPrefix(err.Error(), "error in view "+view.Name+": ")
		})
		if blamed < 0 {
			return err
		}
		p.freeze(views[blamed], "as a view, it keeps SQLite from renaming any table")
		p.freezeViewsByText()
	}
}

// freezeViewsByText goes round until it finds no more, since a view may read one that was created after it.
func (p *plan) freezeViewsByText() {
	for count := -1; count < len(p.views); {
		count = len(p.views)
		for _, view := range p.remaining(schema.View) {
			if need := p.needOf(view); need != "" {
				p.freeze(view, "it needs "+need)
			} else if index, found := p.lostIndexOf(view); found {
				p.freeze(view, "it needs "+describe(index))
			}
		}
	}
}

// lostIndexOf finds an index that is left out, and that a view may name in INDEXED BY.
func (p *plan) lostIndexOf(view schema.Object) (schema.Object, bool) {
	if view.Mentions("indexed") {
		for _, o := range p.dropped {
			if o.Kind == schema.Index && view.Mentions(o.Name) && !slices.ContainsFunc(p.indexes, o.Is) {
				return o, true
			}
		}
	}
	return schema.Object{}, false
}

func (p *plan) freeze(view schema.Object, reason string) {
	p.drop(view)
	p.views = append(p.views, frozenView{Object: view, reason: reason})
}

// stageViews leaves out a view that fails when it is read. A table of only some of its rows would pass for all of them.
func (p *plan) stageViews(db connection) error {
	var readable []frozenView
	for _, v := range p.views {
		switch err := p.stageView(db, &v); {
		case err == nil:
			readable = append(readable, v)
			p.changed("%s is a table of its rows: %s", describe(v.Object), v.reason)
		case isSQLError(err):
			p.reportLeftOut(v.Object, "it cannot be read: "+err.Error())
			p.warn("the rows of the %s are not in the copy, because it cannot be read", describe(v.Object))
		default:
			return err
		}
	}
	p.views = readable
	return nil
}

func (p *plan) stageView(db connection, v *frozenView) (err error) {
	if v.columns, err = db.columnsOf(v.Name); err != nil {
		return err
	}
	if v.staged, err = p.stage(db, "SELECT * FROM "+v.QualifiedName(), len(v.columns)); err != nil {
		return err
	}
	for _, c := range v.columns {
		clause, err := collationOf(db, v.Name, c.name)
		if err != nil {
			return err
		}
		v.collations = append(v.collations, clause)
	}
	return nil
}

// collationOf returns a COLLATE clause if a view's column has NOCASE or RTRIM. No pragma tells that, but a UNION compares by it.
func collationOf(db connection, view, column string) (string, error) {
	for _, trial := range []struct{ name, likeA string }{{"NOCASE", "'A'"}, {"RTRIM", "'a '"}} {
		distinct, err := db.Rows("SELECT " + quote(column) + " FROM " + inMain(view) + " WHERE 0 UNION SELECT 'a' UNION SELECT " + trial.likeA)
		if len(distinct) == 1 {
			return " COLLATE " + trial.name, nil
		} else if err != nil && !isSQLError(err) {
			return "", err
		}
	}
	return "", nil
}

// create gives each column the view's declared type, unless that would convert a value, as INTEGER does the text '007'.
func (v frozenView) create(db connection) error {
	if err := v.fill(db); err != nil {
		return err
	}
	anyConverted := false
	for i, c := range v.columns {
		if c.declaredType == "" {
			continue
		}
		before, err := storageClasses(db, v.staged, stagedColumn(i))
		if err != nil {
			return err
		}
		after, err := storageClasses(db, v.QualifiedName(), quote(c.name))
		if err != nil {
			return err
		}
		if !slices.Equal(before, after) {
			v.columns[i].declaredType, anyConverted = "", true
		}
	}
	if !anyConverted {
		return nil
	}
	return v.fill(db)
}

func (v frozenView) fill(db connection) error {
	definitions := make([]string, len(v.columns))
	for i, c := range v.columns {
		definitions[i] = quote(c.name)
		if c.declaredType != "" {
			definitions[i] += " " + quote(c.declaredType)
		}
		definitions[i] += v.collations[i]
	}
	name := v.QualifiedName()
	return db.exec("DROP TABLE IF EXISTS "+name, "CREATE TABLE "+name+" ("+strings.Join(definitions, ", ")+")",
		"INSERT INTO "+name+" SELECT * FROM "+v.staged)
}

// storageClasses counts a column's texts and its reals. Any conversion by affinity changes one of the two.
func storageClasses(db connection, table, column string) ([]string, error) {
	rows, err := db.Rows("SELECT sum(typeof(" + column + ") = 'text'), sum(typeof(" + column + ") = 'real') FROM " + table)
	if err != nil {
		return nil, err
	}
	return rows[0], nil
}
