package syntax

// Explain is EXPLAIN or EXPLAIN QUERY PLAN, which Words spells, before a statement.
type Explain struct {
	statement
	Words     string
	Statement Statement
}

func (n *Explain) layout(v *visitor) { child(v, n.Words, &n.Statement) }

// Other is a statement that holds nothing to compile, such as PRAGMA or BEGIN.
type Other struct {
	statement
	Text string
}

func (n *Other) layout(v *visitor) { v.word(n.Text) }

// Created is the head of a CREATE statement.
type Created struct {
	OrReplace, Temporary, IfNotExists bool
	Schema, Name                      Ident
}

// Home returns the schema that will hold what is created.
func (c Created) Home() string {
	switch {
	case c.Schema != "":
		return c.Schema.Name()
	case c.Temporary:
		return "temp"
	}
	return "main"
}

func (v *visitor) created(c Created, kind string) {
	v.word("CREATE")
	v.wordIf(c.OrReplace, "OR REPLACE")
	v.wordIf(c.Temporary, "TEMP")
	v.word(kind)
	v.wordIf(c.IfNotExists, "IF NOT EXISTS")
	v.name(c.Schema, c.Name)
}

// CreateTable has Definitions or a Query.
type CreateTable struct {
	statement
	Created
	// Definitions are each a [*ColumnDef] or a [*Constraint].
	Definitions []Node
	// Options are WITHOUT ROWID, STRICT and whatever else follows the parenthesis.
	Options string
	Query   *Query
}

func (n *CreateTable) layout(v *visitor) {
	v.created(n.Created, "TABLE")
	list(v, "(", &n.Definitions)
	v.wordIf(len(n.Definitions) > 0, ")")
	v.word(n.Options)
	child(v, "AS", &n.Query)
}

// ColumnDef defines a column.
type ColumnDef struct {
	node
	Name        Ident
	Type        string
	Constraints []*Constraint
}

func (n *ColumnDef) layout(v *visitor) {
	v.name(n.Name)
	v.word(n.Type)
	sequence(v, "", "", &n.Constraints)
}

// ConstraintKind is the sort of a constraint.
type ConstraintKind uint8

// The kinds of constraint. A NameOnly is CONSTRAINT name with nothing after it, which SQLite allows.
const (
	NameOnly ConstraintKind = iota
	PrimaryKey
	Unique
	NotNull
	Nullable
	Check
	DefaultValue
	Collation
	ForeignKey
	Deferrable
	Generated
	Identity
)

// Constraint belongs to a column or a table. It is Head, any Terms or Value, and Tail:
//
//	PRIMARY KEY (a, b) ON CONFLICT IGNORE
//	GENERATED ALWAYS AS (a + 1) STORED
type Constraint struct {
	node
	Name  Ident
	Kind  ConstraintKind
	Head  string
	Terms []*SortTerm
	// Autoincrement prints that word after the Terms, or after the Head if there are none. The parser leaves a column's
	// own in Tail.
	Autoincrement bool
	Value         Expr
	Tail          string
}

func (n *Constraint) layout(v *visitor) {
	v.wordIf(n.Name != "", "CONSTRAINT")
	v.name(n.Name)
	v.word(n.Head)
	list(v, "(", &n.Terms)
	v.wordIf(n.Autoincrement, "AUTOINCREMENT")
	v.wordIf(len(n.Terms) > 0, ")")
	inParens := n.Kind == Check || n.Kind == Generated
	v.wordIf(inParens, "(")
	child(v, "", &n.Value)
	v.wordIf(inParens, ")")
	v.word(n.Tail)
}

// CreateView is a plain view.
type CreateView struct {
	statement
	Created
	Columns []Ident
	// Comment is printed before AS. The parser leaves it empty.
	Comment string
	Query   *Query
}

func (n *CreateView) layout(v *visitor) {
	v.created(n.Created, "VIEW")
	v.names(n.Columns)
	v.word(n.Comment)
	child(v, "AS", &n.Query)
}

// CreateIndex may lack a name, as in PostgreSQL.
type CreateIndex struct {
	statement
	Created
	Unique bool
	Table  *TableName
	// Method is btree, gin and the like, or nothing.
	Method  Ident
	Terms   []*SortTerm
	Include []Ident
	Where   Expr
}

func (n *CreateIndex) layout(v *visitor) {
	if n.Unique {
		v.created(n.Created, "UNIQUE INDEX")
	} else {
		v.created(n.Created, "INDEX")
	}
	child(v, "ON", &n.Table)
	v.wordIf(n.Method != "", "USING")
	v.name(n.Method)
	list(v, "(", &n.Terms)
	v.word(")")
	v.wordIf(len(n.Include) > 0, "INCLUDE")
	v.names(n.Include)
	child(v, "WHERE", &n.Where)
}

// CreateTrigger is a trigger of SQLite's.
type CreateTrigger struct {
	statement
	Created
	// Event is what stands before ON, such as AFTER UPDATE OF a.
	Event string
	Table *TableName
	When  Expr
	Body  []*Query
}

func (n *CreateTrigger) layout(v *visitor) {
	v.created(n.Created, "TRIGGER")
	v.word(n.Event)
	child(v, "ON", &n.Table)
	child(v, "WHEN", &n.When)
	sequence(v, "BEGIN", ";", &n.Body)
	v.word("; END")
}

// AlterTable has one action in SQLite, and any number in PostgreSQL.
type AlterTable struct {
	statement
	IfExists bool
	Table    *TableName
	Actions  []*AlterAction
}

func (n *AlterTable) layout(v *visitor) {
	v.word("ALTER TABLE")
	v.wordIf(n.IfExists, "IF EXISTS")
	child(v, "", &n.Table)
	list(v, "", &n.Actions)
}

// AlterKind is what an action does.
type AlterKind uint8

// The kinds of action. OtherAction has only its Words.
const (
	OtherAction AlterKind = iota
	AddColumn
	AddConstraint
	DropColumn
	DropConstraint
	AlterColumn
)

var alterWords = [...]string{"", "ADD COLUMN", "ADD", "DROP COLUMN", "DROP CONSTRAINT", "ALTER COLUMN"}

// AlterAction is one change to a table.
type AlterAction struct {
	node
	Kind AlterKind
	// Lenient is true after IF EXISTS, or after the IF NOT EXISTS of ADD COLUMN.
	Lenient    bool
	Name       Ident
	Column     *ColumnDef
	Constraint *Constraint
	// Words are the rest, such as SET NOT NULL, CASCADE or RENAME TO x. Value follows SET DEFAULT or USING.
	Words string
	Value Expr
}

func (n *AlterAction) layout(v *visitor) {
	v.word(alterWords[n.Kind])
	v.wordIf(n.Lenient && n.Kind == AddColumn, "IF NOT EXISTS")
	v.wordIf(n.Lenient && n.Kind != AddColumn, "IF EXISTS")
	v.name(n.Name)
	child(v, "", &n.Column)
	child(v, "", &n.Constraint)
	v.word(n.Words)
	child(v, "", &n.Value)
}

// Drop is DROP TABLE, VIEW, INDEX or TRIGGER, as Kind says.
type Drop struct {
	statement
	Kind     string
	IfExists bool
	Names    []*TableName
	// Behavior is CASCADE, RESTRICT or nothing.
	Behavior string
}

func (n *Drop) layout(v *visitor) {
	v.word("DROP")
	v.word(n.Kind)
	v.wordIf(n.IfExists, "IF EXISTS")
	list(v, "", &n.Names)
	v.word(n.Behavior)
}
