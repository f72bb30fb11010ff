package output

import (
	"fmt"
	"slices"

	"github.com/jedib0t/go-pretty/v6/table"
	"github.com/jedib0t/go-pretty/v6/text"
	"github.com/mattn/go-runewidth"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
)

// grid is a drawn table. It must hold the rows to know its widths, so a long result is several tables.
type grid struct {
	*Printer
	style      table.Style
	hasHeader  bool
	gap, frame int // the width of what lies between two columns, and around them all

	rows [][]string
	// For each column, the widest of its cells, and how far it may be cut.
	widest, narrowest []int
}

const (
	rowsPerGrid = 10_000
	// Text is cut no shorter than this. Columns are left out instead.
	legibleWidth = 12
	cutMark      = "…"
)

func newGrid(p *Printer, style table.Style) mode {
	style.Format.Header = text.FormatDefault
	return &grid{Printer: p, style: style, hasHeader: true, gap: len(" | "), frame: len("|  |")}
}

// newColumns is a grid with no lines but the one under its header.
func newColumns(p *Printer) mode {
	const gap = "  "
	style := table.StyleDefault
	style.Format.Header = text.FormatDefault
	style.Options.DrawBorder = false
	style.Box.PaddingLeft, style.Box.PaddingRight, style.Box.MiddleVertical, style.Box.MiddleSeparator = "", "", gap, gap
	return &grid{Printer: p, style: style, hasHeader: p.Header, gap: len(gap)}
}

func (g *grid) row(values []bridge.Value) {
	if g.rows == nil {
		g.widest, g.narrowest = make([]int, len(values)), make([]int, len(values))
		if g.hasHeader {
			g.add(g.header())
		}
	}
	cells := make([]cell, len(values))
	for i := range values {
		cells[i] = cellOf(&values[i])
	}
	if g.add(cells); len(g.rows) > rowsPerGrid {
		g.end()
	}
}

func (g *grid) add(cells []cell) {
	row := make([]string, len(cells))
	for i, c := range cells {
		row[i] = g.visible(c)
		width := runewidth.StringWidth(row[i])
		g.widest[i] = max(g.widest[i], width)
		if c.kind != bridge.Integer && c.kind != bridge.Real { // a number that is cut looks like another
			width = min(width, legibleWidth)
		}
		g.narrowest[i] = max(g.narrowest[i], width)
	}
	g.rows = append(g.rows, row)
}

// widths returns one for each column that fits.
func (g *grid) widths() []int {
	if g.Width == 0 {
		return g.widest
	}
	count, room := 1, g.Width-g.frame-g.narrowest[0]
	for ; count < len(g.narrowest) && room >= g.gap+g.narrowest[count]; count++ {
		room -= g.gap + g.narrowest[count]
	}
	widths := slices.Clone(g.narrowest[:count])
	for hasGrown := true; hasGrown; {
		hasGrown = false
		for i := range widths {
			if room > 0 && widths[i] < g.widest[i] {
				widths[i], room, hasGrown = widths[i]+1, room-1, true
			}
		}
	}
	return widths
}

func (g *grid) end() {
	if g.rows == nil {
		return
	}
	drawn, widths := table.NewWriter(), g.widths()
	drawn.SetStyle(g.style)
	for i, cells := range g.rows {
		row := make(table.Row, len(widths))
		for j, width := range widths {
			row[j] = runewidth.Truncate(cells[j], width, cutMark)
		}
		if i == 0 && g.hasHeader {
			drawn.AppendHeader(row)
		} else {
			drawn.AppendRow(row)
		}
	}
	g.write(drawn.Render(), "\n")
	if len(widths) < len(g.columns) {
		g.write(fmt.Sprintf("%d of %d columns fit; see -whole, .whole on or .mode line\n", len(widths), len(g.columns)))
	}
	g.rows = nil
}
