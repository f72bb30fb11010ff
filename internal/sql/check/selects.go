package check

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// selection checks one SELECT with its ORDER BY, and returns its columns, or nil if they are not all known.
func (c *checker) selection(b *syntax.Select, orderBy []*syntax.SortTerm) []Column {
	s := c.enter()
	defer c.leave()
	s.selection, s.info = b, &Select{}
	c.Selects[b] = s.info
	if b.From != nil {
		c.from(b.From)
	}
	s.info.Relations, s.takesSets = s.relations, true
	s.info.Columns = c.items(b.Items)
	s.info.SelectsAggregate = s.info.Aggregated
	for _, item := range b.Items {
		if key := item.Alias.Key(); key != "" && s.aliases[key] == nil {
			if s.aliases == nil {
				s.aliases = map[string]*syntax.Item{}
			}
			s.aliases[key] = item
		}
	}

	for _, key := range b.GroupBy {
		c.key(key, false)
	}
	for _, key := range b.DistinctOn {
		c.HasDistinctOn = true
		c.key(key, true)
	}
	for _, term := range orderBy {
		c.key(term.X, true)
	}
	s.takesSets = false
	c.joinConditions(b.From)
	c.condition(b.Where)
	c.condition(b.Having)
	for _, window := range b.Windows {
		c.window(window)
	}
	c.lastRelations = s.relations
	return s.info.Columns
}

// key checks a term of GROUP BY or ORDER BY, which may give an item by its number or its name.
// In ORDER BY an item's name comes first, and in GROUP BY a column's.
func (c *checker) key(e syntax.Expr, prefersItems bool) {
	s := c.scope
	c.checkPosition(e)
	if at, isNumber := Position(e); isNumber {
		if at < len(s.info.Columns) {
			c.TypeInfos[e] = s.info.Columns[at].TypeInfo
		}
		if at < len(s.selection.Items) && !s.info.HasStars {
			c.References[e] = Reference{Item: s.selection.Items[at]}
		}
		return
	}
	if name, ok := syntax.Uncollated(e).(*syntax.Name); ok && name.Table == "" {
		isColumn := func(r *Relation) bool {
			column := r.Column(name.Column.Name())
			return column != nil && (!column.Hidden || !c.Rules.PostgresScopes)
		}
		if item := c.itemNamed(name.Column); item != nil && (prefersItems || !slices.ContainsFunc(s.relations, isColumn)) {
			c.TypeInfos[name] = c.refer(name, Reference{Item: item})
			c.TypeInfos[e] = c.TypeInfos[name]
			return
		}
		if ref := c.starColumnNamed(name); prefersItems && ref.Column != nil {
			c.TypeInfos[name] = c.refer(name, ref)
			c.TypeInfos[e] = c.TypeInfos[name]
			return
		}
	}
	c.expr(e)
}

// starColumnNamed resolves the id of SELECT a.* FROM a, b ORDER BY id, where both tables have one. PostgreSQL takes the
// one that is selected.
func (c *checker) starColumnNamed(name *syntax.Name) Reference {
	if !c.Rules.PostgresScopes || !c.scope.info.HasStars {
		return Reference{}
	}
	var found []Reference
	for _, item := range c.scope.selection.Items {
		star, _ := item.X.(*syntax.Star)
		c.spend(1 + len(c.Stars[star]))
		for _, ref := range c.Stars[star] {
			if name.Column.Is(ref.Column.Name) {
				found = append(found, ref)
			}
		}
	}
	if len(found) != 1 || found[0].Merged || found[0].Relation == c.unqualified(name).Relation {
		return Reference{}
	}
	found[0].Respell = true
	return found[0]
}

// checkPosition fails, with PostgreSQL's code, if ORDER BY or GROUP BY gives a number that no column has.
func (c *checker) checkPosition(e syntax.Expr) {
	text, isNumber := syntax.NumberOf(e)
	number, err := strconv.ParseInt(text, 10, 32)
	columns := c.scope.info.Columns
	if isNumber && err == nil && c.Rules.PostgresScopes && columns != nil && (number < 1 || int(number) > len(columns)) {
		c.fail(e, sqlstate.InvalidColumnReference, "there is no column %s in the select list", c.Text(e))
	}
}

// itemNamed returns the item that has this alias, or else the one that PostgreSQL would call so, as it calls count(*)
// count. The second kind is marked to be given the alias.
func (c *checker) itemNamed(name syntax.Ident) *syntax.Item {
	if item := c.scope.aliases[name.Key()]; item != nil {
		return item
	}
	if !c.Rules.PostgresScopes && c.mayHave(name.Name()) {
		return nil
	}
	c.spend(len(c.scope.selection.Items))
	for _, item := range c.scope.selection.Items {
		if implied, found := c.Names[item]; found && name.Is(implied.Name) {
			c.Names[item], c.Foreign = ItemName{implied.Name, true}, true
			return item
		}
	}
	return nil
}

// items returns the columns of a select list or of RETURNING, or nil if they are not all known.
func (c *checker) items(items []*syntax.Item) (columns []Column) {
	complete := true
	for _, item := range items {
		if star, ok := item.X.(*syntax.Star); ok {
			own := c.star(star)
			complete = complete && own != nil && len(columns)+len(own) <= maxColumns
			if complete {
				columns = append(columns, columnsOf(own)...)
			}
			continue
		}
		if field := AllFields(item); field != nil && c.scope.info != nil {
			columns, c.scope.info.HasStars = append(columns, c.fields(field)...), true
			continue
		}
		if item.Alias == "" && !c.Rules.PrefersPostgresSyntax {
			c.findHiddenAlias(item.X)
		}
		columns = append(columns, c.item(item))
	}
	if !complete {
		return nil
	}
	return columns
}

// item returns the column for one entry of a select list. If SQLite might name it differently, it records the name in
// Names.
func (c *checker) item(item *syntax.Item) Column {
	column := Column{Name: item.Alias.NameIn(c.Dialect), TypeInfo: c.expr(item.X), origin: origin{expr: &item.X}}
	ref := c.References[syntax.Bare(item.X)]
	if ref.Column != nil {
		column.Declared = ref.Column.Declared
	}
	if item.Alias != "" {
		c.checkBracketedAlias(item)
		return column
	}
	name, isName := syntax.Uncollated(item.X).(*syntax.Name)
	switch {
	case isName && c.Rules.PostgresColumnNames:
		column.Name = name.Column.NameIn(c.Dialect)
		c.Names[item] = ItemName{Name: column.Name}
	case isName:
		column.Name = name.Column.Name()
		if ref.Column != nil && !name.Column.Is(ref.Column.Name) {
			c.Names[item] = ItemName{Name: column.Name}
		}
	case c.Rules.PostgresColumnNames:
		column.Name = c.postgresName(item.X, "?column?")
		c.Names[item] = ItemName{Name: column.Name}
	case c.Rules.PrefersPostgresNames || column.Has(Foreign|holdsForeign):
		column.Name, column.item = c.postgresName(item.X, c.Text(item.X)), item
		c.Names[item] = ItemName{Name: column.Name}
		if column.Name == c.Text(item.X) {
			column.item = nil
		}
	default:
		column.Name = c.Text(item.X)
	}
	return column
}

// postgresName returns the name that PostgreSQL gives a result column.
func (c *checker) postgresName(e syntax.Expr, otherwise string) string {
	switch e := e.(type) {
	case *syntax.Paren:
		return c.postgresName(e.X, otherwise)
	case *syntax.Call:
		if c.Rules.PostgresColumnNames && e.Name.Is("trim") {
			return "btrim"
		}
		return e.Name.Key()
	case *syntax.Field:
		return e.Name.NameIn(c.Dialect)
	case *syntax.Name:
		if !c.Rules.PostgresColumnNames {
			return e.Column.Name()
		}
		return e.Column.NameIn(c.Dialect)
	case *syntax.Cast:
		if c.Rules.PostgresColumnNames {
			otherwise = catalogName(c.TypeOf(e), e.Type)
		}
		if c.Rules.PostgresColumnNames || e.Form != syntax.CastPrefix {
			return c.postgresName(c.uncast(e.X), otherwise)
		}
	}
	if !c.Rules.PostgresColumnNames {
		return otherwise
	}
	switch e := e.(type) {
	case *syntax.Row:
		return "row"
	case *syntax.Subscript:
		return c.postgresName(e.X, otherwise)
	case *syntax.Collate:
		return c.postgresName(e.X, otherwise)
	case *syntax.Array:
		return "array"
	case *syntax.Case:
		if otherwise == "?column?" {
			otherwise = "case"
		}
		return c.postgresName(c.uncast(e.Else), otherwise)
	case *syntax.Subquery:
		if e.Exists {
			return "exists"
		} else if columns := c.Results[e.Query]; columns != nil {
			return columns[0].Name
		}
	}
	return otherwise
}

// uncast removes the inner casts of x::a::b, since only the outermost type can name a column.
func (c *checker) uncast(e syntax.Expr) syntax.Expr {
	if cast, ok := syntax.Bare(e).(*syntax.Cast); ok && c.Rules.PostgresColumnNames {
		return c.uncast(cast.X)
	}
	return e
}

// catalogName returns PostgreSQL's own name for a type.
func catalogName(t builtin.Type, spelling string) string {
	if t.IsArray() {
		t = t.Element()
	}
	switch spelling = strings.ToLower(spelling); {
	case strings.Contains(spelling, "var"):
		return "varchar"
	case strings.Contains(spelling, "char"):
		return "bpchar"
	}
	if name, found := catalogNames[t]; found {
		return name
	}
	return t.String()
}

var catalogNames = map[builtin.Type]string{
	builtin.Smallint: "int2", builtin.Int: "int4", builtin.Bigint: "int8", builtin.Real: "float4", builtin.Boolean: "bool",
}

// findHiddenAlias handles an item that ends in date 'x' or array [x]. If there is a column called date or array, SQLite
// takes x for the item's alias, and so must we.
func (c *checker) findHiddenAlias(e syntax.Node) {
	for end := e.Place().End; e.Place().End == end; {
		cast, isCast := e.(*syntax.Cast)
		_, isArray := e.(*syntax.Array)
		if isArray || isCast && cast.Form == syntax.CastPrefix {
			word := c.Rules.Lexicon.Next(c.Source, e.Place().Start)
			if c.Rules.Lexicon.Next(c.Source, word.End()).End() == end && c.mayHave(word.Text) {
				c.takeForName(word.Start)
			}
			return
		}
		children := syntax.Children(e)
		if len(children) == 0 {
			return
		}
		e = children[len(children)-1]
	}
}

func (c *checker) window(w *syntax.Window) {
	for _, key := range w.PartitionBy {
		c.expr(key)
	}
	c.sortTerms(w.OrderBy)
	for _, bound := range []*syntax.FrameBound{w.Start, w.End} {
		if bound != nil {
			c.expr(bound.Offset)
		}
	}
}

func (c *checker) sortTerms(terms []*syntax.SortTerm) {
	for _, term := range terms {
		c.expr(term.X)
	}
}
