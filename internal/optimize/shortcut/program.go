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

// The names and constants that compiled text uses.
const (
	// Function runs a program. It gives NULL if the program gives up.
	Function = "pg_shortcut"
	// Null is the blob that Function gives for a result that is itself NULL, and NullLiteral spells that blob.
	Null        = "\x00"
	NullLiteral = "x'00'"
	// Chain runs a program that is only getters; see [FirstOfChain]. It needs no fallback, and raises their errors itself.
	Chain = "pg_chain"
	// Marker gives text the subtype of JSON.
	Marker = "pg_marked_json"
)

// maxText is the longest text that a step may make. Longer text may be over SQLite's own limit, which SQLite must check.
const maxText = 1 << 20

// Host is what the programs of one connection or cursor share. They run one at a time.
type Host struct {
	// Memo spares a scan of a document that another call has just read.
	Memo *jsonb.Memo
	// Budget is as in [builtin.Call].
	Budget func(root jsonb.Value) *jsonpath.Budget
	// LimitsSteps reports whether that budget is other than the default.
	LimitsSteps func() bool
	// MaxRows returns the most rows that one call of a table function may give.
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
	first   string // the innermost getter, if the program is a chain of getters

	// These counters advance when a parameter changes, when anything is bound, and at each element of an array subquery.
	parameters, row, element uint64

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

// Compile makes a program of expressions. It keeps their text, which must not change afterwards.
func Compile(host *Host, expressions ...string) (*Program, error) {
	p := &Program{host: host, row: 1, parameters: 1}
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

// Inputs returns the number of inputs that must be bound.
func (p *Program) Inputs() int { return len(p.inputs) }

// IsJSON is [GivesJSON] of one of the expressions, counting from 0.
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
		p.parameters++
	}
	in.setArgument(arg)
	p.nextRow(len(arg.Bytes))
}

// BindItem sets the first input to what a table function would give for a value, and reports whether it could.
func (p *Program) BindItem(item jsonb.Value, keepsDigits bool) bool {
	p.nextRow(item.Size())
	return p.inputs[0].setItem(item, keepsDigits)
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

// Result returns an expression's value, which lasts until the next Bind, or nil to give up.
func (p *Program) Result(expression int) *Slot {
	result := p.results[expression]
	if !result.take() {
		return nil
	}
	result.print()
	if len(p.blobs) > 0 && !p.isUndamaged() {
		return nil
	}
	return &result.Slot
}

// Failure returns the error at which a chain of getters gave up, and the getter to blame for it.
// The getter is "" if the program is not such a chain.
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
	Slot
	// compute sets the value, or reports false to give up.
	compute func() bool
	// clock is the program's counter that the step depends on, and takenAt is its value when the step was last computed.
	clock   *uint64
	takenAt uint64
	isSure  bool

	id int
	// isInteger says that the value is always an integer or NULL.
	isInteger bool
	// place is where the value lies in a document. For a getter of text, such as ->>, unquoted is set instead.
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
