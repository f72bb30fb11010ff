package migrate

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/portable"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/index"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// recompiler compiles a table's checks and indexes again, when the type of a column that they read changes.
//
//	CHECK (price <= 50)                             for numeric(6, 2), which SQLite holds as a number
//	CHECK (pg_numeric_key(price) <= X'06823500')    for numeric(20, 2), which it holds as text
//
// The schema has only the compiled text. So the recompiler guesses the source with a [decompiler], and trusts the
// guess only if that compiles, under the old types, to exactly what is stored. Otherwise it refuses the change.
type recompiler struct {
	*migration
	table   schema.Object
	changes []retyping
	// sources has the source of each expression that must be compiled again.
	sources map[storedExpression]string
}

// storedExpression is some compiled text, and the clause that holds it. Each clause is compiled in its own way.
type storedExpression struct {
	clause clause
	text   string
}

type clause uint8

const (
	checkClause clause = iota
	indexTerm
	uniqueIndexTerm
	indexCondition
)

// newRecompiler must be called while the columns have their old types, and [recompiler.compileAgain] once they have the new.
func (m *migration) newRecompiler(table schema.Object, changes []retyping) *recompiler {
	r := &recompiler{m, table, changes, map[storedExpression]string{}}
	_, definition := m.definitionOf(table)
	editChecks(definition, r.recoverSource)
	for _, o := range r.affectedIndexes() {
		r.expectDocuments(o)
		editIndex(parsed(o.SQL).Root.(*syntax.CreateIndex), r.recoverSource)
	}
	return r
}

func (r *recompiler) compileAgain() {
	if len(r.sources) == 0 {
		return
	}
	r.redefine(r.table, func(definition *syntax.CreateTable) { editChecks(definition, r.recompiled) })
	for _, o := range r.affectedIndexes() {
		tree := parsed(o.SQL)
		editIndex(tree.Root.(*syntax.CreateIndex), r.recompiled)
		if text := tree.Print(tree.Root); text != o.SQL {
			o.SQL = text
			r.exec(o.Drop())
			r.exec(o.Create())
		}
	}
}

func (r *recompiler) affectedIndexes() []schema.Object {
	return slices.DeleteFunc(r.indexesOn(r.table), func(o schema.Object) bool {
		references := o.References()
		return !slices.ContainsFunc(r.changes, func(change retyping) bool { return references.HasColumn(change.Name.Name()) })
	})
}

// expectDocuments refuses to leave a gin index on a column that no longer holds JSON.
func (r *recompiler) expectDocuments(o schema.Object) {
	gin := index.Read(o.Schema, o.SQL)
	if gin == nil {
		return
	}
	for _, document := range gin.Documents {
		for _, change := range r.changesReadBy(document) {
			if typeOf(change.old).IsJSON() && !typeOf(change.changed).IsJSON() {
				change.decline("changing the type of the documents in the gin index "+excerpt.Quoted(o.Name), "drop the index first")
			}
		}
	}
}

// editor returns what is to stand in the place of a stored expression.
type editor func(clause, syntax.Expr) syntax.Expr

func editChecks(table *syntax.CreateTable, edit editor) {
	for _, c := range table.Constraints() {
		if c.Kind == syntax.Check && !isJSONCheck(c.Constraint) {
			c.Value = editConditions(checkClause, c.Value, edit)
		}
	}
}

func editIndex(definition *syntax.CreateIndex, edit editor) {
	in := indexTerm
	if definition.Unique {
		in = uniqueIndexTerm
	}
	for _, term := range definition.Terms {
		term.X = edit(in, term.X)
	}
	if definition.Where != nil {
		definition.Where = editConditions(indexCondition, definition.Where, edit)
	}
}

// editConditions edits each condition that AND, OR and NOT join. One that reads no changed column then needs no source.
func editConditions(in clause, e syntax.Expr, edit editor) syntax.Expr {
	switch e := e.(type) {
	case *syntax.Paren:
		e.X = editConditions(in, e.X, edit)
		return e
	case *syntax.Unary:
		if e.Op == "NOT" {
			e.X = editConditions(in, e.X, edit)
			return e
		}
	case *syntax.Binary:
		if e.Op == "AND" || e.Op == "OR" {
			e.X, e.Y = editConditions(in, e.X, edit), editConditions(in, e.Y, edit)
			return e
		}
	}
	return edit(in, e)
}

// changesReadBy returns the changes that could alter what e compiles to.
func (r *recompiler) changesReadBy(e syntax.Expr) []retyping {
	columns := syntax.ColumnsIn(e)
	return slices.DeleteFunc(slices.Clone(r.changes), func(change retyping) bool {
		// A counter is declared INTEGER under any type, so only its mark tells the two apart.
		return !syntax.HasName(columns, change.Name.Name()) || change.compilesAlike() && !change.widensCounter()
	})
}

// recoverSource is an [editor] that changes nothing, and records the source of e if that will be needed.
func (r *recompiler) recoverSource(in clause, e syntax.Expr) syntax.Expr {
	changes := r.changesReadBy(e)
	if len(changes) == 0 {
		return e
	}
	stored := storedExpression{in, r.canonical(e)}
	if guess, isComplete := (decompiler{changes}).decompile(simplified(detachedCopy(e))); isComplete {
		source := r.Print(guess)
		_, isColumn := guess.(*syntax.Name)
		if compiled, err := r.compile(in, source); err == nil && (isColumn || r.canonical(compiled) == stored.text) {
			r.sources[stored] = source
			return e
		}
	}
	// What another dialect or another program wrote is SQLite's own SQL. It keeps its meaning if the values keep their form.
	for _, change := range changes {
		if !change.storesAlike() || usesCompilersNames(e) {
			change.decline("changing the type of a column in a check or an index that cannot be compiled again, "+excerpt.Plain(stored.text)+",",
				"drop that first, and add it again afterwards")
		}
	}
	return e
}

// recompiled is an [editor] that compiles a recorded source under the types that the columns have now.
func (r *recompiler) recompiled(in clause, e syntax.Expr) syntax.Expr {
	source, isRecorded := r.sources[storedExpression{in, r.canonical(e)}]
	if !isRecorded {
		return e
	}
	compiled, err := r.compile(in, source)
	must(err)
	return compiled
}

// compile returns what an expression compiles to in a clause on the table. It runs nothing.
func (r *recompiler) compile(in clause, source string) (syntax.Expr, error) {
	const anyName = `"index"`
	indexOn := "INDEX " + sqltoken.QuoteName(r.table.Schema) + "." + anyName + " ON " + sqltoken.QuoteName(r.table.Name)
	statement := map[clause]string{
		checkClause:     "ALTER TABLE " + r.table.QualifiedName() + " ADD CHECK (" + source + ")",
		indexTerm:       "CREATE " + indexOn + " ((" + source + "))",
		uniqueIndexTerm: "CREATE UNIQUE " + indexOn + " ((" + source + "))",
		indexCondition:  "CREATE " + indexOn + " (0) WHERE " + source,
	}[in]
	text, err := r.db.CompileAgain(statement)
	if err != nil {
		return nil, err
	}
	root := parsed(text).Root
	syntax.Detach(root)
	switch in {
	case checkClause:
		return simplified(root.(*syntax.AlterTable).Actions[0].Constraint.Value), nil
	case indexCondition:
		return simplified(root.(*syntax.CreateIndex).Where), nil
	}
	return simplified(root.(*syntax.CreateIndex).Terms[0].X), nil
}

// canonical prints an expression without its own spacing, comments and needless parentheses.
// It also leaves out COLLATE BINARY, which the compiler adds if anything else in the statement has a collation.
func (r *recompiler) canonical(e syntax.Expr) string {
	return r.Print(syntax.Rewrite(simplified(detachedCopy(e)), func(n syntax.Node) syntax.Node {
		if collate, isCollate := n.(*syntax.Collate); isCollate && collate.Collation == "BINARY" {
			return collate.X
		}
		if binary, isBinary := n.(*syntax.Binary); isBinary {
			portable.UseOlderOperator(binary) // 0.2.0 stored IS DISTINCT FROM as it was written
		}
		return n
	}))
}

// simplified takes out parentheses, for the printer adds those that are needed,
// and the + 0 with which the compiler keeps a cast constant from being read as a column's position.
func simplified(e syntax.Expr) syntax.Expr {
	return syntax.Rewrite(e, func(n syntax.Node) syntax.Node {
		switch n := n.(type) {
		case *syntax.Paren:
			return n.X
		case *syntax.Binary:
			if n.Op == "+" && isConstant(n.X) && matches(syntax.NewInt(0), n.Y, nil) {
				return n.X
			}
		}
		return n
	})
}

func detachedCopy(e syntax.Expr) syntax.Expr {
	copied := syntax.Clone(e, func(_, _ syntax.Node) {})
	syntax.Detach(copied)
	return copied
}

// isCompilersName reports whether a function or a collation is one of those that postgres18 chooses by type.
func isCompilersName(name string) bool { return strings.HasPrefix(name, "pg_") }

func usesCompilersNames(e syntax.Expr) bool {
	return syntax.Contains(e, func(call *syntax.Call) bool { return isCompilersName(call.Name.Key()) }) ||
		syntax.Contains(e, func(collate *syntax.Collate) bool { return isCompilersName(collate.Collation.Key()) })
}
