package matview

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// This file rewrites the compiled query so that each piece of it keeps its meaning when it is
// printed alone inside a trigger, and after the table is renamed or gains a column.

// expandStars writes out each *, so that a column that is added to the table later stays out of the view.
func (v *view) expandStars() {
	isStar := func(item *syntax.Item) bool {
		_, is := item.X.(*syntax.Star)
		return is
	}
	if slices.ContainsFunc(v.query.Items, isStar) {
		v.Fail(syntax.Catch(func() { (&rewrite.Lowering{Info: v.info, Statement: v.info.Root}).ExpandStars(v.query) }))
	}
}

// replaceAliases puts the items of the select list in the place of their names and numbers.
func (v *view) replaceAliases() {
	q := v.query
	for i, key := range q.GroupBy {
		q.GroupBy[i] = v.itemAt(key)
	}
	syntax.Rewrite(q, func(n syntax.Node) syntax.Node {
		name, isName := n.(*syntax.Name)
		if !isName || v.info.References[name].Item == nil {
			return n
		}
		place := v.info.References[name].Item.Place()
		at := slices.IndexFunc(q.Items, func(item *syntax.Item) bool { return item.Place() == place })
		if at < 0 {
			return n // it is a subquery's own
		}
		return &syntax.Paren{X: v.copyOf(q.Items[at].X)}
	})
}

// itemAt returns the item that a key gives by its number, or else the key. SQLite takes +1 and 1 COLLATE x for numbers too.
func (v *view) itemAt(key syntax.Expr) syntax.Expr {
	if collate, isCollate := syntax.Bare(key).(*syntax.Collate); isCollate {
		return &syntax.Collate{X: v.itemAt(collate.X), Collation: collate.Collation}
	}
	number := syntax.Bare(key)
	for plus, isUnary := number.(*syntax.Unary); isUnary && plus.Op == "+"; plus, isUnary = number.(*syntax.Unary) {
		number = syntax.Bare(plus.X)
	}
	if at, isNumber := check.Position(number); isNumber && at < len(v.query.Items) {
		return &syntax.Paren{X: v.copyOf(v.query.Items[at].X)}
	}
	return key
}

// adaptToTrigger gives the table an alias, qualifies each column by its table, and takes out the schema.
func (v *view) adaptToTrigger() {
	first := v.firstTable(v.query.From)
	if first == nil {
		return
	}
	// With an alias, the table can be renamed to anything. A database whose trigger names a schema cannot be attached under another name.
	first.Schema, first.Name = "", syntax.Quote(v.Table.Name)
	first.Alias.Name = cmp.Or(first.Alias.Name, syntax.Quote(v.relation.Name))
	first.Indexing = ""
	first.Remake()
	_, isAlone := v.query.From.(*syntax.TableName)
	syntax.Walk(v.query, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Name:
			if n.Table == "" && isAlone && check.IsRowid(n.Column) && v.info.References[n].Relation == nil {
				n.Table = first.Alias.Name
			}
			if ref := v.info.References[n]; n.Table == "" && isQualifiable(ref) && n.Column.Is(ref.Column.Name) {
				n.Table = syntax.Quote(ref.Relation.Name) // or a column that the table gains could make it ambiguous
			}
			n.Schema, n.Table = "", notNew(n.Table)
			n.Remake()
		case *syntax.Star:
			n.Schema, n.Table = "", notNew(n.Table)
			n.Remake()
		case *syntax.TableName:
			n.Alias.Name = notNew(n.Alias.Name)
		case *syntax.TableCall:
			if cmp.Or(n.Alias.Name, n.Name).Is("new") {
				n.Alias.Name = notNew("new")
				n.Remake()
			}
		}
		return true
	})
	v.first = first
	v.findReads()
	if v.options["on_malformed"] == "skip" {
		v.guardDocuments()
	}
}

func isQualifiable(ref check.Reference) bool {
	return ref.Column != nil && ref.Relation != nil && ref.Relation.Name != "" && !ref.Merged
}

// notNew renames an alias "new", which would hide the trigger's own row of that name.
func notNew(name syntax.Ident) syntax.Ident {
	if name.Is("new") {
		return `"$new"`
	}
	return name
}

// findReads lists the table's columns that the query reads. It compares only names, and so may list too many.
func (v *view) findReads() {
	names, readsAll := syntax.ColumnsIn(v.query), false
	for _, join := range syntax.Find[*syntax.Join](v.query) {
		names, readsAll = append(names, join.Using...), readsAll || join.Natural
	}
	if v.source != nil {
		names = append(names, syntax.Quote(v.source.timeColumn))
	}
	for _, column := range v.Table.Names() {
		if readsAll || syntax.HasName(names, column) {
			v.Reads = append(v.Reads, column)
		}
	}
}

// sqliteJSONReaders are SQLite's own functions that fail if their first argument is malformed.
var sqliteJSONReaders = strings.Fields(`json json_array_length json_each json_extract json_insert json_patch json_pretty
	json_remove json_replace json_set json_tree json_type jsonb jsonb_extract jsonb_patch jsonb_remove jsonb_replace`)

// guardDocuments lets a row be skipped where one of SQLite's functions would fail on it. Ours see to that themselves.
//
//	body ->> 'msg'
//	jsonb_stream_document(body) ->> 'msg'
func (v *view) guardDocuments() {
	guard := func(document *syntax.Expr) {
		if value := v.info.TypeInfoOf(*document); !value.Type.IsJSON() || value.Has(check.Stored) {
			*document = syntax.NewCall("jsonb_stream_document", *document)
		}
	}
	guardFirst := func(function syntax.Ident, args []syntax.Expr) {
		if len(args) > 0 && slices.Contains(sqliteJSONReaders, sqltoken.FoldName(function.Name())) {
			guard(&args[0])
		}
	}
	syntax.Rewrite(v.query, func(n syntax.Node) syntax.Node {
		switch n := n.(type) {
		case *syntax.Binary:
			if strings.HasPrefix(n.Op, "->") {
				guard(&n.X)
			}
		case *syntax.Call:
			guardFirst(n.Name, n.Args)
		case *syntax.TableCall:
			guardFirst(n.Name, n.Args)
		}
		return n
	})
}
