package jsonedit

import (
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonop"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/testing/jsongen"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// somePath returns the steps to a random value inside a container, and that value.
func somePath(random *rand.Rand, v jsonb.Value) (steps []string, _ jsonb.Value) {
	for len(steps) == 0 || random.IntN(3) > 0 {
		if members := v.AppendMembers(nil); len(members) > 0 {
			member := jsongen.Pick(random, members)
			steps, v = append(steps, member.Key), member.Value
		} else if v.Len() > 0 {
			index := random.IntN(v.Len())
			steps, v = append(steps, strconv.Itoa(index-v.Len()*random.IntN(2))), v.Index(index)
		} else {
			break
		}
	}
	return steps, v
}

func size(v jsonb.Value) int { return v.Len() + len(v.AppendMembers(nil)) }

func TestAnEditChangesItsPlaceAndNothingElse(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	var editor Editor
	for i := range 10000 {
		text := jsongen.Document(random)
		read := func(edited string, err error) jsonb.Value {
			v, parseErr := jsonb.Parse(strings.Clone(edited))
			if err != nil || parseErr != nil {
				t.Fatalf("%s became %s: %v, %v", text, edited, err, parseErr)
			}
			return v
		}
		doc := read(text, nil)
		if i%2 == 0 {
			doc, _ = new(jsonb.Document).ParseBlob(jsongen.Blob(random, text))
		}
		steps, old := somePath(random, doc)
		if steps == nil {
			continue
		}
		path, marker := jsonop.Keys{Texts: steps}, jsonb.NewString("marker")
		marked := read(editor.Set(doc, path, marker, false))
		restored := read(editor.Assign(marked, steps, old))
		if jsonop.FollowAll(marked, steps).Text() != "marker" || jsonop.Compare(restored, doc) != 0 {
			t.Fatalf("%s at %q became %s, and then %s", text, steps, marked, restored)
		}
		cut, parent := read(editor.DeletePath(marked, path)), steps[:len(steps)-1]
		if strings.Contains(cut.String(), "marker") || size(jsonop.FollowAll(cut, parent)) != size(jsonop.FollowAll(doc, parent))-1 {
			t.Fatalf("%s without %q is %s", marked, steps, cut)
		}
		if stripped := read(editor.StripNulls(doc, true)); strings.Contains(stripped.String(), "null") {
			t.Fatalf("%s without nulls is %s", text, stripped)
		}
		if merged := read(editor.Concat(marked, doc)); doc.Kind() == jsonb.Object && jsonop.Compare(merged, doc) != 0 {
			t.Fatalf("%s || %s is %s", marked, text, merged)
		}
	}
}

func TestNoEditMakesADocumentTooDeepToRead(t *testing.T) {
	deepest, _ := jsonb.Parse(strings.Repeat(`{"a":`, jsonb.MaxDepth) + "1" + strings.Repeat("}", jsonb.MaxDepth))
	empty, _ := jsonb.Parse("[]")
	var editor Editor
	_, setErr := editor.Set(empty, jsonop.Keys{Texts: []string{"0"}}, deepest, true)
	_, concatErr := editor.Concat(deepest, empty)
	_, assignErr := editor.Assign(empty, strings.Split(strings.Repeat("0", jsonb.MaxDepth+1), ""), jsonb.NewNull())
	for i, err := range []error{setErr, concatErr, assignErr} {
		if sqlstate.Of(err) != sqlstate.TooComplex {
			t.Errorf("edit %d gives %v", i, err)
		}
	}
}
