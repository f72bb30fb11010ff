// Package output prints the rows of a statement in the command's modes.
package output

import (
	"bufio"
	"cmp"
	"encoding/hex"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/jedib0t/go-pretty/v6/table"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// Format says how to print.
type Format struct {
	Mode      string
	Header    bool   // for the modes in which it is optional
	Separator string // if set, in place of the mode's own
	Null      string
	// Terminal has control characters shown as escapes, so that data cannot drive the terminal.
	Terminal bool
	// Width, if set, is what a table is cut to fit.
	Width int
	// SafeCSV puts an apostrophe before text that a spreadsheet would take for a formula.
	SafeCSV bool
}

// Column is a result column.
type Column struct {
	Name   string
	IsJSON bool
}

// mode prints one result. It is not told of one that has no rows.
type mode interface {
	row(values []bridge.Value)
	end()
}

var modes = map[string]func(*Printer) mode{
	"list":     func(p *Printer) mode { return newDelimited(p, "|", p.plain) },
	"tabs":     func(p *Printer) mode { return newDelimited(p, "\t", p.plain) },
	"csv":      func(p *Printer) mode { return newDelimited(p, ",", p.csv) },
	"quote":    func(p *Printer) mode { return newDelimited(p, ",", p.literal) },
	"line":     func(p *Printer) mode { return &lines{Printer: p} },
	"markdown": newMarkdown,
	"table":    func(p *Printer) mode { return newGrid(p, table.StyleDefault) },
	"column":   newColumns,
	"box":      func(p *Printer) mode { return newGrid(p, table.StyleLight) },
	"json":     func(p *Printer) mode { return &objects{Printer: p, inArray: true} },
	"jsonl":    func(p *Printer) mode { return &objects{Printer: p} },
}

// Modes lists the names that [Format.Mode] may have.
func Modes() []string { return slices.Sorted(maps.Keys(modes)) }

// Printer prints one result.
type Printer struct {
	Format
	out     *bufio.Writer
	columns []Column
	mode    mode
	err     error
}

// NewPrinter returns a printer of rows with these columns.
func NewPrinter(out *bufio.Writer, format Format, columns []Column) *Printer {
	return &Printer{Format: format, out: out, columns: columns}
}

// Row prints a row, or in a mode that must see them all first, keeps it.
func (p *Printer) Row(values []bridge.Value) error {
	if p.mode == nil {
		p.mode = modes[p.Mode](p)
	}
	p.mode.row(values)
	return p.err
}

// End finishes the result.
func (p *Printer) End() error {
	if p.mode != nil {
		p.mode.end()
	}
	return cmp.Or(p.err, p.out.Flush())
}

func (p *Printer) write(texts ...string) {
	for _, text := range texts {
		_, p.err = p.out.WriteString(text) // the writer keeps its first error
	}
}

// cell is a value as text.
type cell struct {
	text string
	kind bridge.Kind
}

func cellOf(v *bridge.Value) cell {
	switch f := v.Float(); {
	case v.Kind() == bridge.Integer:
		return cell{strconv.FormatInt(v.Int(), 10), bridge.Integer}
	case v.Kind() != bridge.Real:
		return cell{v.Bytes(), v.Kind()}
	case math.IsInf(f, 0):
		return cell{map[bool]string{true: "-"}[f < 0] + "9.0e+999", bridge.Real} // which SQLite and JSON both read
	default:
		number, _ := jsonb.NewFloat(f) // SQLite has no NaN
		return cell{number.NumberText(), bridge.Real}
	}
}

func (p *Printer) header() (cells []cell) {
	for _, c := range p.columns {
		cells = append(cells, cell{c.Name, bridge.Text})
	}
	return cells
}

// plain is a cell with nothing added. It is raw in a pipe.
func (p *Printer) plain(c cell) string {
	if p.Terminal {
		return p.visible(c)
	}
	if c.kind == bridge.Null {
		return p.Null
	}
	return c.text
}

// visible is a cell on one line, fit for a terminal.
func (p *Printer) visible(c cell) string {
	switch c.kind {
	case bridge.Null:
		return p.Null
	case bridge.Blob:
		return "x'" + hex.EncodeToString([]byte(c.text)) + "'"
	}
	return Escape(c.text, "")
}

// Escape shows control characters other than those in keep as escapes.
// So too those that reorder text, and bytes that are not UTF-8.
func Escape(text, keep string) string {
	var shown strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		switch short := strings.IndexRune("\n\r\t", r); {
		case r == utf8.RuneError && size == 1:
			shown.WriteString(`\x` + hex.EncodeToString([]byte(text[:1])))
		case !unicode.In(r, unicode.Cc, unicode.Bidi_Control) || strings.ContainsRune(keep, r):
			shown.WriteRune(r)
		case short >= 0:
			shown.WriteString(`\` + "nrt"[short:short+1])
		default:
			shown.WriteString(`\u` + hex.EncodeToString([]byte{byte(r >> 8), byte(r)}))
		}
		text = text[size:]
	}
	return shown.String()
}
