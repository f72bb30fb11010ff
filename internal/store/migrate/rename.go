package migrate

// SQLite follows a rename into views, but not into all of them. It overlooks an outer table's name inside a common table
// expression, which is what a scalar subquery and LATERAL compile to. And it lets a subquery's column change its name
// along with the table's, so that the query around it breaks. We edit the views that have such a subquery ourselves:
//
//	SELECT s.a FROM (SELECT t.a FROM t) s
//	SELECT s.a FROM (SELECT t.a FROM u AS t) s       after RENAME TO u
//	SELECT s.a FROM (SELECT t.b AS a FROM t) s       after RENAME a TO b

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// renaming is the rename of a table's column or, if column is empty, of the table.
type renaming struct {
	table      schema.Object
	column, to syntax.Ident
}

func (a *alteration) rename() {
	if a.Dialect.Rules().PostgresTables {
		a.keepNames()
	}
	var words []string
	for r := sqltoken.NewReader(a.Words); r.Token.Kind != sqltoken.End; {
		word := r.Take()
		if word.Kind == sqltoken.Word && a.Dialect.Rules().PostgresTables {
			word.Text = sqltoken.FoldName(word.Text)
		}
		words = append(words, word.Text)
	}
	if len(words) == 5 && strings.EqualFold(words[1], "CONSTRAINT") {
		a.renameConstraint(syntax.Ident(words[2]), syntax.Ident(words[4]))
		return
	}
	rename := func() { a.exec(a.statement(strings.Join(words, " "))) }
	if !a.Dialect.Rules().PostgresTables {
		rename()
		return
	}
	change := renaming{table: a.table, to: syntax.Ident(words[len(words)-1])}
	if len(words) > 3 { // RENAME [COLUMN] a TO b
		change.column = syntax.Ident(words[len(words)-3])
	}
	a.followingIntoViews(change, func() {
		a.withPragma("legacy_alter_table", false, rename) // which would leave views and triggers with the old name
	})
}

// followingIntoViews runs SQLite's rename. Meanwhile, each view that we edit is replaced by one that only has its columns.
func (m *migration) followingIntoViews(change renaming, rename func()) {
	var edited []schema.Object
	for _, view := range m.usersOf(change.table) {
		// To drop a view would drop its triggers, which SQLite must edit.
		if view.Kind != schema.View || len(m.triggersOn(view)) > 0 || m.faultOf(view) != nil {
			continue
		}
		info, err := m.db.CheckStored(view.SQL)
		if err != nil || !hasSubqueryAsTable(info) || !change.edit(info) {
			continue
		}
		view.SQL = info.Print(info.Root)
		edited = append(edited, view)
	}
	for _, view := range edited {
		var columns []string
		for _, column := range m.lookUp(view.Schema, view.Name).Columns {
			columns = append(columns, "NULL AS "+sqltoken.QuoteName(column.Name))
		}
		m.exec(view.Drop())
		m.exec("CREATE VIEW " + view.QualifiedName() + " AS SELECT " + strings.Join(columns, ", "))
	}
	rename()
	for _, view := range edited {
		m.exec(view.Drop())
		m.exec(view.Create())
	}
}

func hasSubqueryAsTable(info *check.Info) bool {
	return syntax.ContainsAny[*syntax.With](info.Root) || syntax.ContainsAny[*syntax.TableQuery](info.Root)
}

// edit puts the new name into a view's tree. It reports false if the view has something that it cannot follow.
func (r renaming) edit(info *check.Info) (isComplete bool) {
	if r.column == "" {
		r.editTables(info)
		return true
	}
	return r.editColumns(info)
}

func (r renaming) isTable(relation *check.Relation) bool {
	if relation == nil || relation.Stored() == nil {
		return false
	}
	return sqltoken.SameName(relation.Stored().Name, r.table.Name) && relation.Stored().Schema == r.table.Schema
}

// editTables leaves the old name as an alias, so that no column's qualifier has to change.
func (r renaming) editTables(info *check.Info) {
	for _, t := range syntax.Find[*syntax.TableName](info.Root) {
		if r.isTable(info.Relations[t]) {
			t.Name, t.Alias.Name = r.to, cmp.Or(t.Alias.Name, t.Name)
			t.Remake()
		}
	}
}

func (r renaming) editColumns(info *check.Info) (isComplete bool) {
	old := r.column.Name()
	isOfTable := func(reference check.Reference) bool { return reference.Item == nil && r.isTable(reference.Relation) }
	isColumn := func(e syntax.Expr) bool {
		name, isName := e.(*syntax.Name)
		return isName && name.Column.Is(old) && isOfTable(info.References[name])
	}
	isComplete = true
	syntax.Walk(info.Root, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Item:
			if star, isStar := n.X.(*syntax.Star); isStar {
				isComplete = isComplete && info.Stars[star] != nil && !slices.ContainsFunc(info.Stars[star], isOfTable)
			} else if n.Alias == "" && isColumn(syntax.Bare(n.X)) {
				n.Alias = r.column
				n.Remake()
			}
		case *syntax.Join:
			isComplete = isComplete && !n.Merges(old)
		case *syntax.Name:
			if isColumn(n) {
				n.Column = r.to
				n.Remake()
			} else if n.Column.Is(old) && originOf(info, n).in == nil {
				isComplete = false
			}
		}
		return true
	})
	return isComplete
}
