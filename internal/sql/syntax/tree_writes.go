package syntax

// Insert has no Source for DEFAULT VALUES.
type Insert struct {
	body
	// Verb is INSERT, REPLACE, or INSERT OR IGNORE and the like.
	Verb    string
	Table   *TableName
	Columns []Ident
	// Overriding is OVERRIDING SYSTEM VALUE, OVERRIDING USER VALUE or nothing.
	Overriding string
	Source     *Query
	Upserts    []*Upsert
	Returning  []*Item
}

func (n *Insert) layout(v *visitor) {
	v.word(n.Verb)
	child(v, "INTO", &n.Table)
	v.names(n.Columns)
	v.word(n.Overriding)
	v.wordIf(n.Source == nil, "DEFAULT VALUES")
	child(v, "", &n.Source)
	sequence(v, "", "", &n.Upserts)
	list(v, "RETURNING", &n.Returning)
}

// Upsert is one ON CONFLICT. It has no Set for DO NOTHING.
type Upsert struct {
	node
	Target      []*SortTerm
	TargetWhere Expr
	Constraint  Ident
	Set         []*Assignment
	Where       Expr
}

func (n *Upsert) layout(v *visitor) {
	v.word("ON CONFLICT")
	list(v, "(", &n.Target)
	v.wordIf(len(n.Target) > 0, ")")
	child(v, "WHERE", &n.TargetWhere)
	v.wordIf(n.Constraint != "", "ON CONSTRAINT")
	v.name(n.Constraint)
	v.wordIf(len(n.Set) == 0, "DO NOTHING")
	list(v, "DO UPDATE SET", &n.Set)
	child(v, "WHERE", &n.Where)
}

// Assignment is a = x, (a, b) = x or a[i][j] = x.
type Assignment struct {
	node
	Columns    []Ident
	IsRow      bool
	Subscripts []Expr
	Value      Expr
}

func (n *Assignment) layout(v *visitor) {
	if n.IsRow {
		v.names(n.Columns)
	} else {
		v.name(n.Columns[0])
	}
	if len(n.Subscripts) > 0 {
		v.touching("[")
		sequence(v, "", "][", &n.Subscripts)
		v.word("]")
	}
	child(v, "=", &n.Value)
}

// Update is an UPDATE.
type Update struct {
	body
	// Verb is UPDATE, or UPDATE OR IGNORE and the like.
	Verb      string
	Table     *TableName
	Set       []*Assignment
	From      Table
	Where     Expr
	Returning []*Item
}

func (n *Update) layout(v *visitor) {
	child(v, n.Verb, &n.Table)
	list(v, "SET", &n.Set)
	child(v, "FROM", &n.From)
	child(v, "WHERE", &n.Where)
	list(v, "RETURNING", &n.Returning)
}

// Delete is a DELETE.
type Delete struct {
	body
	Table     *TableName
	Using     Table
	Where     Expr
	Returning []*Item
}

func (n *Delete) layout(v *visitor) {
	child(v, "DELETE FROM", &n.Table)
	child(v, "USING", &n.Using)
	child(v, "WHERE", &n.Where)
	list(v, "RETURNING", &n.Returning)
}

// TargetOf returns the table that a query writes to, or nil.
func TargetOf(q *Query) *TableName {
	switch b := q.Body.(type) {
	case *Insert:
		return b.Table
	case *Update:
		return b.Table
	case *Delete:
		return b.Table
	}
	return nil
}

// HasDefaultAt reports whether an item of the row is the word DEFAULT.
func (n *Row) HasDefaultAt(i int) bool {
	if i >= len(n.Items) {
		return false
	}
	_, isDefault := n.Items[i].(*Default)
	return isDefault
}
