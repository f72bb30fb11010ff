package tests

import (
	"go/ast"
	"go/parser"
	"go/token"
	"hash/crc32"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/optimize"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
)

// everyPass returns the names of the passes that any dialect has.
func everyPass() map[string]bool {
	names := map[string]bool{}
	for _, d := range dialect.All {
		for _, pass := range optimize.Passes(d) {
			names[pass.Name] = true
		}
	}
	return names
}

func TestPassesAreListedInTheirStatedOrder(t *testing.T) {
	known := everyPass()
	for _, d := range dialect.All {
		passes := optimize.Passes(d)
		for i, pass := range passes {
			if indexOfPass(passes, pass.Name) != i {
				t.Errorf("two passes are called %s", pass.Name)
			}
			for _, earlier := range pass.After {
				if !known[earlier] && earlier != rewrite.AllAbove {
					t.Errorf("%s is to follow %s, and there is no such pass", pass.Name, earlier)
				} else if indexOfPass(passes, earlier) >= i {
					t.Errorf("%s is to follow %s, and is listed before it", pass.Name, earlier)
				}
			}
		}
	}
}

func TestEachStatedOrderHasItsReason(t *testing.T) {
	for _, path := range []string{"../internal/sql/lower/passes.go", "../internal/optimize/optimize.go"} {
		positions := token.NewFileSet()
		file, err := parser.ParseFile(positions, path, nil, parser.ParseComments)
		if err != nil {
			t.Fatal(err)
		}
		hasComment, entries := map[int]bool{}, 0
		for _, comment := range file.Comments {
			hasComment[positions.Position(comment.Pos()).Line] = true
		}
		for n := range ast.Preorder(file) {
			if field, ok := n.(*ast.KeyValueExpr); ok && field.Key.(*ast.Ident).Name == "After" {
				for _, entry := range field.Value.(*ast.CompositeLit).Elts {
					entries++
					if at := positions.Position(entry.Pos()); !hasComment[at.Line] {
						t.Errorf("%s: say in a comment on this line why the order matters", at)
					}
				}
			}
		}
		if entries == 0 {
			t.Errorf("%s states no order", path)
		}
	}
}

// If After says all that matters, then any order that respects it gives the same text. Each pass
// that changes a statement is tried as early as its After allows, and then all are tried in a random order.
func TestAnyOrderThatIsAllowedGivesTheSameText(t *testing.T) {
	eachTestedStatement(t, func(t *testing.T, c compilation) {
		passes := c.passes()
		want := c.outcome(passes)
		isSame := func(order []int) bool {
			got := c.outcomeInOrder(passes, order)
			// Of two things wrong with a statement, either may be reported.
			return got == want || strings.HasPrefix(got, "error ") && strings.HasPrefix(want, "error ")
		}
		for _, wish := range c.ordersToTry(passes) {
			if order := allowedOrder(passes, wish); !isSame(order) {
				first, second := pairThatMatters(order, isSame)
				t.Errorf("%s: the order of %s and %s matters. Decide which text is right, "+
					"list the two in that order, and name the earlier in the later one's After.\n%s\nas listed: %s\nswapped:   %s",
					c.place, passes[first].Name, passes[second].Name, c.sql, want, c.outcomeInOrder(passes, order))
				return
			}
		}
	})
}

// ordersToTry returns orders of the passes' indexes, which need not respect After.
func (c compilation) ordersToTry(passes lower.Pipeline) (orders [][]int) {
	listed := make([]int, len(passes))
	for i := range listed {
		listed[i] = i
	}
	steps, _ := passes.Trace(c.sql, c.Dialect, c.Catalog())
	for _, step := range steps {
		if at := indexOfPass(passes, step.Pass); at >= 0 {
			orders = append(orders, slices.Concat([]int{at}, listed[:at], listed[at+1:]))
		}
	}
	random := rand.New(rand.NewPCG(uint64(crc32.ChecksumIEEE([]byte(c.sql))), 0))
	return append(orders, random.Perm(len(passes)))
}

func (c compilation) outcomeInOrder(passes lower.Pipeline, order []int) (text string) {
	defer func() {
		if recover() != nil {
			text = "a panic"
		}
	}()
	var reordered lower.Pipeline
	for _, i := range order {
		reordered = append(reordered, passes[i])
	}
	return c.outcome(reordered)
}

// allowedOrder mends an order of the passes' indexes, by moving those of each pass's After in front of it.
func allowedOrder(passes lower.Pipeline, wish []int) (order []int) {
	placed := make([]bool, len(passes))
	var place func(int)
	place = func(i int) {
		if placed[i] {
			return
		}
		placed[i] = true
		after := passes[i].After
		for _, j := range wish {
			if j < i && after != nil && (slices.Contains(after, rewrite.AllAbove) || slices.Contains(after, passes[j].Name)) {
				place(j)
			}
		}
		order = append(order, i)
	}
	for _, i := range wish {
		place(i)
	}
	return order
}

// pairThatMatters sorts a wrong order by swapping neighbours, and returns the two whose swap first makes it right.
func pairThatMatters(wrong []int, isRight func([]int) bool) (first, second int) {
	order := slices.Clone(wrong)
	for i := range order {
		for j := i; j > 0 && order[j-1] > order[j]; j-- {
			order[j-1], order[j] = order[j], order[j-1]
			if isRight(order) {
				return order[j-1], order[j]
			}
		}
	}
	panic("the listed order gives another text each time")
}

// Has sees only what the user wrote, so a pass can miss a node that an earlier one has made.
func TestConditionsOnlySpareWork(t *testing.T) {
	// These run only for the statements that they are for.
	decides := []string{"gin-marker", "long-numbers", "newer-functions", "newer-syntax", "having-without-group-by", "indexed-getters"}
	eachTestedStatement(t, func(t *testing.T, c compilation) {
		passes := slices.Clone(lower.Passes(c.Dialect))
		want := c.outcome(passes)
		for i := range passes {
			if !slices.Contains(decides, passes[i].Name) {
				passes[i].When = nil
			}
		}
		if got := c.outcome(passes); got != want {
			t.Errorf("%s: a pass is skipped, though it has work to do. With every pass\n%s\ngives\n%s\nand not\n%s", c.place, c.sql, got, want)
		}
	})
}
