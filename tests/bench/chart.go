package main

import (
	"fmt"
	"os"
	"strings"
)

// writeChart draws a panel for each storage, with a bar for each source in the slower of the two hosts.
func writeChart(file string, results map[cell]timing) error {
	const left, top, panel, unit, bar, group = 100, 62, 360, 105, 11, 48
	colors := []string{"#2a6fb0", "#e08a2e", "#3c9a5f"}
	bottom := top + group*len(workloads)
	var svg strings.Builder
	add := func(format string, args ...any) { fmt.Fprintf(&svg, format+"\n", args...) }
	add(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %d" font-family="sans-serif" font-size="12">`, left+2*panel, bottom+28)
	add(`<title>Speed-up over SQLite's own functions</title><rect width="100%%" height="100%%" fill="white"/>`)
	for i, s := range sources {
		add(`<rect x="%d" y="10" width="11" height="11" fill="%s"/><text x="%d" y="20">%s</text>`, left+80*i, colors[i], left+80*i+15, s.name)
	}
	add(`<path d="M%d 8v15" stroke="#c22" stroke-width="2"/><text x="%d" y="20">target; left of 1x, SQLite's own is faster</text>`, left+245, left+252)
	for row, w := range workloads {
		add(`<text x="%d" y="%d" text-anchor="end">%s</text>`, left-8, top+row*group+26, w.name)
	}
	for column, storage := range storages {
		x := float64(left + column*panel)
		add(`<text x="%g" y="%d" font-weight="bold">%s</text>`, x, top-10, storage)
		for times, color := range []string{"#ddd", "#333", "#ddd", "#ddd"} {
			at := x + float64(times*unit)
			add(`<path d="M%g %dV%d" stroke="%s"/><text x="%[1]g" y="%[5]d" text-anchor="middle">%dx</text>`, at, top, bottom, color, bottom+16, times)
		}
		for row, w := range workloads {
			y := top + row*group + 5
			for i, s := range sources {
				speedUp := min(results[cell{s.name, w.name, storage, hosts[0].name}].speedUp(), results[cell{s.name, w.name, storage, hosts[1].name}].speedUp())
				add(`<rect x="%g" y="%d" width="%.1f" height="%d" fill="%s"/>`, x, y+i*(bar+1), speedUp*unit, bar, colors[i])
			}
			add(`<path d="M%.1f %dv%d" stroke="#c22" stroke-width="2"/>`, x+w.targets[storage]*unit, y-2, 3*bar+6)
		}
	}
	add(`</svg>`)
	return os.WriteFile(file, []byte(svg.String()), 0o644)
}
