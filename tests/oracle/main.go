// Command oracle runs seeded, generated queries on PostgreSQL 18 and on the driver, the same text on
// both, and prints each disagreement as small as it can make it. The suite "signatures" compares
// our table of functions with PostgreSQL's catalog instead. Run it as ./build.sh oracle.
package main

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
)

// testCase is a query whose documents are marked <<like this>>, to be spelled as text or as blobs.
type testCase struct {
	sql      string
	zone     string
	anyOrder bool

	// exact is for postgres18. parts are queries of each expression alone, and afterwards shows what a write left.
	exact      bool
	parts      []string
	afterwards string
}

var suites = map[string]func(*chooser) testCase{
	"path": pathCase, "datetime": datetimeCase, "regex": regexCase, "table": tableCase, "query": queryCase,
	"expression": expressionCase, "aggregate": aggregateCase, "window": windowCase,
	"lateral": lateralCase, "write": writeCase,
}

func main() {
	names := flag.String("suites", strings.Join(slices.Sorted(maps.Keys(suites)), ",")+",signatures", "which to run")
	count := flag.Int("n", 1500, "cases in each suite")
	seed := flag.Uint64("seed", 1, "for the generators")
	shown := flag.Int("show", 10, "most disagreements to print for a suite")
	flag.Parse()

	engines, err := connect(os.Getenv("POSTGRES_URL"))
	if err != nil {
		fmt.Fprintln(os.Stderr, "oracle:", err)
		os.Exit(2)
	}
	agreed := true
	for name := range strings.SplitSeq(*names, ",") {
		if name == "signatures" {
			agreed = engines.compareSignatures() && agreed
			continue
		}
		if suites[name] == nil {
			fmt.Fprintln(os.Stderr, "oracle: there is no suite", name)
			os.Exit(2)
		}
		agreed = engines.runSuite(name, *count, *seed, *shown) && agreed
	}
	if !agreed {
		os.Exit(1)
	}
}

func (e *engines) runSuite(name string, count int, seed uint64, shown int) bool {
	tally, disagreed := map[string]int{}, 0
	for i := range count {
		c := &chooser{random: rand.New(rand.NewPCG(seed, uint64(i)))}
		outcome, report := e.compare(suites[name](c))
		if report == "" {
			tally[outcome]++
		} else if disagreed++; disagreed <= shown {
			fmt.Println(e.shrink(suites[name], c.made, report))
		}
	}
	fmt.Printf("%s: %d cases, %d disagree", name, count, disagreed)
	for _, outcome := range slices.Sorted(maps.Keys(tally)) {
		fmt.Printf("; %d %s", tally[outcome], outcome)
	}
	fmt.Println()
	return disagreed == 0
}

// shrink replays the generator with choices left out or zeroed, for as long as the engines still disagree.
func (e *engines) shrink(generate func(*chooser) testCase, choices []int, report string) string {
	for improved := true; improved; {
		improved = false
		for at := 0; at < len(choices); at++ {
			for _, width := range []int{16, 8, 4, 2, 1, 0} {
				candidate := slices.Delete(slices.Clone(choices), at, min(at+width, len(choices)))
				if width == 0 {
					candidate[at] = 0
				}
				c := &chooser{replay: candidate}
				if _, smaller := e.compare(generate(c)); smaller != "" && len(smaller) < len(report) {
					choices, report, improved = c.made, smaller, true
					break
				}
			}
		}
	}
	return report
}

// chooser makes a generator's choices, at random or from a list. The first choice is always the simplest.
type chooser struct {
	random       *rand.Rand
	replay, made []int
}

func (c *chooser) below(n int) (choice int) {
	if c.random != nil {
		choice = c.random.IntN(n)
	} else if len(c.made) < len(c.replay) {
		choice = c.replay[len(c.made)] % n
	}
	c.made = append(c.made, choice)
	return choice
}

func (c *chooser) oneIn(n int) bool { return c.below(n) == n-1 }

func (c *chooser) of(choices ...string) string { return choices[c.below(len(choices))] }

// word picks from a list with | between its items.
func (c *chooser) word(list string) string { return c.of(strings.Split(list, "|")...) }

// maybe returns one of the choices once in n times, and otherwise nothing.
func (c *chooser) maybe(n int, choices ...string) string {
	if c.oneIn(n) {
		return c.of(choices...)
	}
	return ""
}

// some joins from one to most things.
func (c *chooser) some(most int, separator string, one func() string) string {
	things := make([]string, 1+c.below(most))
	for i := range things {
		things[i] = one()
	}
	return strings.Join(things, separator)
}

func quote(text string) string { return "'" + strings.ReplaceAll(text, "'", "''") + "'" }
