package main

import (
	"fmt"
	"os"
	"slices"
	"strings"
)

// writeChart draws the everyday queries' speed-ups over SQLite: a panel for each storage, and a bar for each kind of documents.
func writeChart(file string, results []everydayResult) error {
	const left, top, panel, unit, bar, group, longest = 100, 62, 360, 65, 11, 34, 5
	colors := []string{"#2a6fb0", "#e08a2e"}
	bottom := top + group*len(everydayQueries)
	var svg strings.Builder
	add := func(format string, args ...any) { fmt.Fprintf(&svg, format+"\n", args...) }
	add(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %d" font-family="sans-serif" font-size="12">`, left+2*panel, bottom+28)
	add(`<title>Speed-up over SQLite's own functions</title><rect width="100%%" height="100%%" fill="white"/>`)
	for i, source := range everydaySources {
		x := left + 80*i
		add(`<rect x="%d" y="10" width="11" height="11" fill="%s"/><text x="%d" y="20">%s</text>`, x, colors[i], x+15, source)
	}
	add(`<text x="%d" y="20">left of 1x, SQLite's own functions are faster</text>`, left+180)
	for row, q := range everydayQueries {
		add(`<text x="%d" y="%d" text-anchor="end">%s</text>`, left-8, top+row*group+21, q.name)
	}
	for _, r := range results {
		row := slices.IndexFunc(everydayQueries, func(q everydayQuery) bool { return q.name == r.workload })
		source := slices.Index(everydaySources, r.source)
		x, y := left+slices.Index(storages, r.storage)*panel, top+row*group+5+source*(bar+1)
		add(`<rect x="%d" y="%d" width="%.1f" height="%d" fill="%s"/>`, x, y, min(r.speedUp(r.sqlite), longest)*unit, bar, colors[source])
	}
	for column, storage := range storages {
		x := left + column*panel
		add(`<text x="%d" y="%d" font-weight="bold">%s</text>`, x, top-10, storage)
		add(`<path d="M%d %dV%d" stroke="#333"/>`, x+unit, top, bottom)
		for times := range longest + 1 {
			add(`<text x="%d" y="%d" text-anchor="middle">%dx</text>`, x+times*unit, bottom+16, times)
		}
	}
	add(`</svg>`)
	return os.WriteFile(file, []byte(svg.String()), 0o644)
}
