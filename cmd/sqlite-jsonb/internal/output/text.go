package output

import (
	"cmp"
	"encoding/hex"
	"strings"

	"github.com/jedib0t/go-pretty/v6/text"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// delimited is a line for each row.
type delimited struct {
	*Printer
	before, between, after string
	spell                  func(cell) string
	cells                  []cell
}

func newDelimited(p *Printer, separator string, spell func(cell) string) mode {
	d := &delimited{Printer: p, between: cmp.Or(p.Separator, separator), spell: spell}
	if p.Header {
		d.line(p.header())
	}
	return d
}

func (d *delimited) line(cells []cell) {
	before := d.before
	for _, c := range cells {
		d.write(before, d.spell(c))
		before = d.between
	}
	d.write(d.after, "\n")
}

func (d *delimited) row(values []bridge.Value) {
	d.cells = d.cells[:0]
	for i := range values {
		d.cells = append(d.cells, cellOf(&values[i]))
	}
	d.line(d.cells)
}

func (d *delimited) end() {}

// csv quotes an empty text, so that it can be told from NULL.
func (p *Printer) csv(c cell) string {
	field := p.plain(c)
	if c.kind != bridge.Text && c.kind != bridge.Blob {
		return field
	}
	if trimmed := strings.TrimLeft(field, " "); p.SafeCSV && trimmed != "" && strings.Contains("=+-@\t\r\n", trimmed[:1]) {
		field = "'" + field
	}
	if field == "" || strings.ContainsAny(field, "\",;' \t\r\n"+p.Separator) {
		return `"` + strings.ReplaceAll(field, `"`, `""`) + `"`
	}
	return field
}

func (p *Printer) literal(c cell) string {
	switch c.kind {
	case bridge.Null:
		return "NULL"
	case bridge.Blob:
		return "X'" + hex.EncodeToString([]byte(c.text)) + "'"
	case bridge.Text:
		return sqltoken.QuoteString(p.plain(c))
	}
	return c.text
}

// markdownEscapes keeps text from becoming a column, a link, emphasis or HTML.
var markdownEscapes = strings.NewReplacer(`\`, `\\`, "|", `\|`, "*", `\*`, "_", `\_`, "`", "\\`", "[", `\[`, "<", `\<`, "&", `\&`, "~", `\~`)

func newMarkdown(p *Printer) mode {
	d := &delimited{Printer: p, before: "| ", between: " | ", after: " |"}
	d.spell = func(c cell) string { return markdownEscapes.Replace(p.visible(c)) }
	d.line(p.header())
	d.write(strings.Repeat("|---", len(p.columns)), "|\n")
	return d
}

// lines is a line for each value.
type lines struct {
	*Printer
	started bool
}

func (l *lines) row(values []bridge.Value) {
	names, width := l.header(), len("value")
	for _, name := range names {
		width = max(width, text.StringWidth(l.plain(name)))
	}
	if l.started {
		l.write("\n")
	}
	for i, name := range names {
		l.write(text.AlignRight.Apply(l.plain(name), width), " = ", l.plain(cellOf(&values[i])), "\n")
	}
	l.started = true
}

func (l *lines) end() {}
