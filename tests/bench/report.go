package main

import (
	"fmt"
	"runtime"
	"strings"
)

// report prints its tables as Markdown.
func (s *suite) report() error {
	if len(s.everyday) > 0 {
		printEveryday(s.everyday)
	}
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
	return writeChart(*chart, s.everyday)
}

// ratio gives a speed-up, in bold if it is a loss.
func ratio(speedUp float64) string {
	if speedUp < 1 {
		return fmt.Sprintf("**%.2fx**", speedUp)
	}
	return fmt.Sprintf("%.2fx", speedUp)
}

func printSpeedUps(results map[cell]timing) {
	header := []string{"workload", "storage"}
	for _, source := range sources {
		for _, h := range hosts {
			header = append(header, source.name+", "+h.name)
		}
	}
	var rows [][]string
	for _, w := range workloads {
		for _, storage := range storages {
			row, measured := []string{w.name, storage}, false
			for _, source := range sources {
				for _, h := range hosts {
					t, found := results[cell{source.name, w.name, storage, h.name}]
					if row = append(row, ""); found {
						row[len(row)-1], measured = ratio(t.speedUp()), true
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
