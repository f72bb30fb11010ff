// Package shortcut evaluates a compiled expression in one crossing from C, with no JSON text between its steps.
//
//	program, err := shortcut.Compile(host, `jsonb_get_text(jsonb_get(c1, 'a'), 'b') = ?2`)
//	program.Bind(0, &doc)
//	program.Bind(1, &wanted)
//	result := program.Result(0)
//
// The language is the part of SQLite's that [Takes] accepts. The inputs are c1, c2... where they change
// from row to row, and ?1, ?2... where they seldom do; what depends only on the latter is worked out once.
//
// A result is what SQLite would have made of the expression, or else the program abstains, as it does
// at any error. Compiled text then has SQLite evaluate the expression itself, so errors arise where they did.
package shortcut

import (
	"math"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/nocopy"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonpath"
)

// The limits of one expression. MaxInputs leaves a table function room for its own arguments.
const (
	MaxInputs = 12
	MaxTerms  = 200
)

// What compiled text says.
const (
	// Function runs a program. Null is the blob that it gives for NULL, and NullLiteral spells that.
	Function    = "pg_shortcut"
	Null        = "\x00"
	NullLiteral = "x'00'"
	// Chain runs a program for which [FirstOfChain] has a name. It gives NULL and errors as they are.
	Chain = "pg_chain"
	// Marker gives text the subtype of JSON.
	Marker = "pg_marked_json"
)

// maxText is the longest text that a step may make. Beyond it, SQLite's own limit has a say.
const maxText = 1 << 20

// Host is what programs share. They run one at a time.
type Host struct {
	// Memo spares a scan of a document that another call has just read.
	Memo *jsonb.Memo
	// Budget is as in [builtin.Call].
	Budget func(root jsonb.Value) *jsonpath.Budget
	// LimitsSteps reports whether that budget is other than the default.
	LimitsSteps func() bool
	// MaxRows returns the most that one call of a table function may give.
	MaxRows func() int64

	held int // bytes that the programs' buffers may have grown to
}

// IsHeavy reports whether the programs have grown too large to keep.
func (h *Host) IsHeavy() bool {
	const heavyBytes = 16 << 20
	return h.held > heavyBytes
}

// Program is some expressions over the same inputs. Each step that they share is taken once.
type Program struct {
	host    *Host
	inputs  []*input
	results []*step
	isJSON  []bool
	first   string // of a chain

	// These count the times that a parameter changed, that anything was bound, and that a gathering moved on.
	epoch, row, element uint64

	blobs []jsonb.Value // the roots that this row has read, in which damage may turn up
	err   error

	steps, largest int
}

// Argument is one of SQLite's values. Its bytes must last until the results have been read.
type Argument struct {
	Storage builtin.Storage
	IsJSON  bool // it has the subtype
	Int     int64
	Float   float64
	Bytes   string
}

type input struct {
	step
	isParameter bool
	bound       Argument // of a parameter, with bytes of its own
}

// Compile reads expressions. It keeps their text.
func Compile(host *Host, expressions ...string) (*Program, error) {
	p := &Program{host: host, row: 1, epoch: 1}
	c := compiler{Program: p, known: map[string]*step{}}
	for _, text := range expressions {
		e, err := syntax.ParseDetached(text)
		if err != nil {
			return nil, err
		}
		result, err := c.expression(e)
		if err != nil {
			return nil, err
		}
		p.results, p.isJSON = append(p.results, result), append(p.isJSON, GivesJSON(e))
		p.first = FirstOfChain(e)
	}
	return p, nil
}

// Inputs returns how many must be bound.
func (p *Program) Inputs() int { return len(p.inputs) }

// IsJSON is [GivesJSON] of an expression.
func (p *Program) IsJSON(expression int) bool { return p.isJSON[expression] }

// Bind sets an input, counting from 0.
func (p *Program) Bind(i int, arg *Argument) {
	in := p.inputs[i]
	if in.isParameter {
		if *arg == in.bound && math.Signbit(arg.Float) == math.Signbit(in.bound.Float) {
			return
		}
		in.buffer = append(in.buffer[:0], arg.Bytes...)
		in.bound = *arg
		in.bound.Bytes = nocopy.String(in.buffer)
		arg = &in.bound
		p.epoch++
	}
	in.setArgument(arg)
	p.nextRow(len(arg.Bytes))
}

// BindItem sets the first input to what a table function would give for a value, and reports whether it could.
func (p *Program) BindItem(item jsonb.Value, isExact bool) bool {
	p.nextRow(item.Size())
	return p.inputs[0].setItem(item, isExact)
}

func (p *Program) nextRow(size int) {
	p.row++
	p.blobs = p.blobs[:0]
	p.noteSize(size)
}

func (p *Program) noteSize(size int) {
	if size > p.largest {
		p.host.held += (size - p.largest) * p.steps
		p.largest = size
	}
}

// Result returns an expression's value, which lasts until the next Bind, or nil to abstain.
func (p *Program) Result(expression int) *Value {
	result := p.results[expression]
	if !result.take() {
		return nil
	}
	result.print()
	if len(p.blobs) > 0 && !p.isUndamaged() {
		return nil
	}
	return &result.Value
}

// Failure returns why a chain has abstained, and the getter that read its document. It has no name for another program.
func (p *Program) Failure() (getter string, err error) { return p.first, p.err }

// Document returns the value of an expression that only gets part of a document, or else the error that it met.
func (p *Program) Document(expression int) (jsonb.Value, error) {
	result := p.results[expression]
	if result.take() && p.parse(result) && p.isUndamaged() {
		return result.json, nil
	}
	return jsonb.Value{}, p.err
}

func (p *Program) isUndamaged() bool {
	for _, root := range p.blobs {
		if !p.check(root.Err()) {
			return false
		}
	}
	return true
}

// check reports whether err is nil, and keeps it if not.
func (p *Program) check(err error) bool {
	if err != nil {
		p.err = err
	}
	return err == nil
}

// step is one term of an expression, with its latest value.
type step struct {
	Value
	// compute sets the value, or reports false to abstain.
	compute func() bool
	// clock is the one of the program's counts that it depends on.
	clock   *uint64
	takenAt uint64
	isSure  bool

	id int
	// isInteger says that it gives nothing else but NULL.
	isInteger bool
	// place is where in a document the value is, and unquoted where the value that it is the text of is.
	place, unquoted *place
	// write, if set, appends the value as JSON without computing it.
	write writer
}

// take brings the step up to date, and reports whether its value is sure.
func (s *step) take() bool {
	if s.takenAt != *s.clock {
		s.takenAt, s.isSure = *s.clock, s.compute()
	}
	return s.isSure
}
