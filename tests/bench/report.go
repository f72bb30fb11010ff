package main

import (
	"fmt"
	"strings"
)

// printTable writes the speed-ups as Markdown, in bold where they miss the target.
func printTable(results map[cell]timing) {
	header := []string{"workload", "storage", "target"}
	for _, source := range sources {
		for _, h := range hosts {
			header = append(header, source.name+", "+h.name)
		}
	}
	printHeader(header)
	for _, w := range workloads {
		for _, storage := range storages {
			row, measured := []string{w.name, storage, fmt.Sprintf("%gx", w.targets[storage])}, false
			for _, source := range sources {
				for _, h := range hosts {
					t, found := results[cell{source.name, w.name, storage, h.name}]
					text := fmt.Sprintf("%.2fx", t.speedUp())
					if measured = measured || found; !found {
						text = ""
					} else if t.speedUp() < w.targets[storage] {
						text = "**" + text + "**"
					}
					row = append(row, text)
				}
			}
			if measured {
				printRow(row)
			}
		}
	}
}

func printHeader(names []string) {
	printRow(names)
	fmt.Println(strings.Repeat("| --- ", len(names)) + "|")
}

func printRow(cells []string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }
