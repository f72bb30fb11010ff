package goessner

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/testing/jsongen"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonpath"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

func query(doc, path string, maxSteps int64) (string, error) {
	root, err := jsonb.Parse(doc)
	if err != nil {
		return "", err
	}
	selector, err := Compile(path)
	if err != nil {
		return "", err
	}
	var cursor Cursor
	var nodes []string
	budget := jsonpath.Budget{MaxSteps: maxSteps}
	budget.Refill(root)
	cursor.Start(selector, root, &budget)
	for node := cursor.Next(); node.Exists(); node = cursor.Next() {
		nodes = append(nodes, node.String())
	}
	return strings.Join(nodes, " "), cursor.Err()
}

func TestSelectors(t *testing.T) {
	const digits = `[0,1,2,3,4,5,6]`
	const pets = `[{"n":"rex","age":3,"toys":["ball"]},{"n":"tom\r","age":10.0,"toys":[]},{"n":"ada"}]`
	for _, c := range []struct{ doc, path, want string }{
		{`{"z":1,"a":{"y":2,"b":[3]}}`, `$..*`, `1 {"y":2,"b":[3]} 2 [3] 3`},
		{`{"z":1,"a":2}`, `$['a','x','z']`, `2 1`},
		{digits, `$[-1,0,9,-9]`, `6 0`},
		{digits, `$[2]`, `2`},
		{digits, `$[1:6:2]`, `1 3 5`},
		{digits, `$[-2:]`, `5 6`},
		{digits, `$[::-3]`, `6 3 0`},
		{digits, `$[5:1:-3]`, `5 2`},
		{digits, `$[1:5:0]`, ``},
		{digits, `$[?@ in [2, 4.0, 'x']]`, `2 4`},
		{digits, `$[?@ / 2 == 1.5 || 1 / @ == Nothing]`, `0 3`},
		{`[9007199254740992, 9007199254740993]`, `$[?@ > 9007199254740992]`, `9007199254740993`},
		{`[0.1, 0.10000000000000000001]`, `$[?@ + 0.2 == 0.3]`, `0.1`},
		{pets, `$[?@.age].n`, `"rex" "tom\r"`},
		{pets, `$[?!@.age].n`, `"ada"`},
		{pets, `$[?@.age != 10].n`, `"rex" "ada"`},
		{pets, `$[?@.age >= $[1].age].n`, `"tom\r"`},
		{pets, `$[?@.n + '!' <= 'ada!'].n`, `"ada"`},
		{pets, `$[?'ball' in @.toys].n`, `"rex"`},
		{pets, `$[?@.toys empty true || @.toys has false].n`, `"tom\r" "ada"`},
		{pets, `$[?length(@) == 1 || length(@.n) == 4].n`, `"tom\r" "ada"`},
		{pets, `$[?count(@..*) == 4].n`, `"rex"`},
		{pets, `$[?match(@.n, '...|tom.')].n`, `"rex" "ada"`},
		{pets, `$[?search(@.n, 'o') || @.n =~ /^A/ || search(@.n, '(')].n`, `"tom\r"`},
		{`[[{"a":1,"b":[2]},{"b":[2.0],"a":1}],[[1],[1,2]],[true,false],[null,null]]`, `$[?@[0] == @[1]][0]`, `{"a":1,"b":[2]} null`},
	} {
		if got, err := query(c.doc, c.path, 0); got != c.want || err != nil {
			t.Errorf("%s: got %s, %v; want %s", c.path, got, err, c.want)
		}
	}
}

func TestRefusals(t *testing.T) {
	deep := strings.Repeat("[", 900) + strings.Repeat("]", 900)
	for _, c := range []struct {
		doc, path string
		want      sqlstate.Code
	}{
		{`[]`, ` `, sqlstate.InvalidText},
		{`[]`, "$.\xff", sqlstate.InvalidCharacter},
		{`[]`, `$[*] ? (@ > 1)`, sqlstate.SyntaxError},
		{`[]`, `$[(@.length-1)]`, sqlstate.SyntaxError},
		{`[]`, `$[?length`, sqlstate.SyntaxError},
		{`[]`, `$[?@ == [1]]`, sqlstate.FeatureNotSupported},
		{`[]`, `$[?@ in [@]]`, sqlstate.FeatureNotSupported},
		{`[]`, `$[?@ < 1e999]`, sqlstate.FeatureNotSupported},
		{`[]`, "$" + strings.Repeat(".a", maxLength), sqlstate.LimitExceeded},
		{`["` + strings.Repeat("a{999}", 30) + `"]`, `$[?match(@, @)]`, sqlstate.LimitExceeded},
		{deep, `$..*..*..*..*..x`, sqlstate.LimitExceeded},
		{deep, `$..[?@..[?@..[?@..x]]]`, sqlstate.LimitExceeded},
	} {
		if got, err := query(c.doc, c.path, 1e6); sqlstate.Of(err) != c.want {
			t.Errorf("%.40s: got %.40s, %v; want %s", c.path, got, err, c.want)
		}
	}
}

// The parser is another project's, so check that it groups operators as everyone expects.
func TestPrecedence(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	group := func(text string, has, needs int) string {
		if has < needs || random.IntN(8) == 0 {
			return "(" + text + ")"
		}
		return text
	}
	var number func(depth, needs int) (string, int)
	number = func(depth, needs int) (string, int) {
		op := random.IntN(3)
		if depth == 0 || random.IntN(3) == 0 {
			return jsongen.Pick(random, []string{fmt.Sprint(op + 1), "length('" + "abc"[:op+1] + "')"}), op + 1
		}
		has := op / 2
		left, x := number(depth-1, has)
		right, y := number(depth-1, has+1)
		return group(left+" "+"+-*"[op:op+1]+" "+right, has, needs), [...]int{x + y, x - y, x * y}[op]
	}
	var condition func(depth, needs int) (string, bool)
	condition = func(depth, needs int) (string, bool) {
		switch op := random.IntN(4); {
		case depth == 0 && op == 0:
			return "!@.x", true
		case depth == 0 && op == 1:
			return "match(@, 'a')", false
		case depth == 0:
			left, x := number(3, 0)
			right, y := number(1, 0)
			return left + " < " + right, x < y
		case op == 3:
			inner, truth := condition(depth-1, 0)
			return "!(" + inner + ")", !truth
		default:
			has := op % 2
			left, x := condition(depth-1, has)
			right, y := condition(depth-1, has)
			return group(left+[...]string{" || ", " && "}[has]+right, has, needs), [...]bool{x || y, x && y}[has]
		}
	}
	for i := range 8000 {
		filter, want := condition(i/2000, 0)
		if got, err := query(`[0]`, "$[?"+filter+"]", 0); err != nil || (got != "") != want {
			t.Fatalf("%s: got %q, %v; want %v", filter, got, err, want)
		}
	}
}

func FuzzSelector(f *testing.F) {
	f.Add(`$..a[1:-1:2]['b',0][?@.c > 1 && !match(@.d, 'x.') || count($.*) in [1]]`)
	f.Fuzz(func(t *testing.T, path string) {
		_, err := query(`{"a":[1,{"b":[{"c":2,"d":"xy"}]},null,"é"]}`, path, 1e6)
		if err != nil && (sqlstate.Of(err) == "" || strings.Contains(err.Error(), "\n")) {
			t.Fatalf("the error is not one line with a code: %q", err)
		}
	})
}
