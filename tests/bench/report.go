package main

import (
	"fmt"
	"runtime"
	"strings"
)

// report prints its tables as Markdown.
func (s *suite) report() error {
	if len(s.results) > 0 {
		printSpeedUps(s.results)
	}
	if len(s.peerRows) > 0 {
		printTable([]string{"workload", "documents", "storage", "ours", peers[0].name, peers[1].name, peers[2].name}, s.peerRows)
	}
	if s.selected.MatchString("scaling") && runtime.GOOS == "linux" {
		rows, err := measureScaling(s.folder)
		if err != nil {
			return err
		}
		printTable([]string{"scaling", "result"}, rows)
	}
	if *chart == "" {
		return nil
	}
	return writeChart(*chart, s.results)
}

// against gives the speed-up, in bold if it misses the target.
func (t timing) against(target float64) string {
	if t.speedUp() < target {
		return fmt.Sprintf("**%.2fx**", t.speedUp())
	}
	return fmt.Sprintf("%.2fx", t.speedUp())
}

func printSpeedUps(results map[cell]timing) {
	header := []string{"workload", "storage", "target"}
	for _, source := range sources {
		for _, h := range hosts {
			header = append(header, source.name+", "+h.name)
		}
	}
	var rows [][]string
	for _, w := range workloads {
		for _, storage := range storages {
			row, measured := []string{w.name, storage, fmt.Sprintf("%gx", w.targets[storage])}, false
			for _, source := range sources {
				for _, h := range hosts {
					t, found := results[cell{source.name, w.name, storage, h.name}]
					if row = append(row, ""); found {
						row[len(row)-1], measured = t.against(w.targets[storage]), true
					}
				}
			}
			if measured {
				rows = append(rows, row)
			}
		}
	}
	printTable(header, rows)
}

func printTable(header []string, rows [][]string) {
	printRow(header)
	fmt.Println(strings.Repeat("| --- ", len(header)) + "|")
	for _, row := range rows {
		printRow(row)
	}
	fmt.Println()
}

func printRow(cells []string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }
