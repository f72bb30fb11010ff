package dialect

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
)

// edit puts text in place of a span, which is empty for an insertion.
type edit struct {
	span
	text string
	// order settles edits at one offset: closers from the inside out,
	// then openers from the outside in, then a replacement.
	order int
}

const openersOrder, replacementOrder = 1 << 29, 1 << 30

// A node is always edited after what is inside it.

func (r *rewriter) replace(s span, text string) {
	r.edits = append(r.edits, edit{s, text, replacementOrder})
}

func (r *rewriter) open(at int, text string) {
	r.edits = append(r.edits, edit{span{at, at}, text, openersOrder - len(r.edits)})
}

func (r *rewriter) close(at int, text string) {
	r.edits = append(r.edits, edit{span{at, at}, text, len(r.edits)})
}

// wrap starts with a space, since what it encloses may have touched a keyword.
func (r *rewriter) wrap(s span, before, after string) {
	if s.start > 0 && !strings.Contains(" (\n\t", r.sql[s.start-1:s.start]) {
		before = " " + before
	}
	r.open(s.start, before)
	r.close(s.end, after)
}

// render returns a span with the edits from mark on, all of which lie in it, and forgets them.
func (r *rewriter) render(start, end, mark int) string {
	edits := r.edits[mark:]
	slices.SortFunc(edits, func(a, b edit) int {
		if a.start != b.start {
			return a.start - b.start
		}
		return a.order - b.order
	})
	var out strings.Builder
	out.Grow(end - start + 32*len(edits))
	for _, e := range edits {
		out.WriteString(r.sql[start:e.start])
		out.WriteString(e.text)
		start = e.end
	}
	out.WriteString(r.sql[start:end])
	r.edits = r.edits[:mark]
	return out.String()
}

// numberParameters returns each parameter's spelling with its number made explicit, by offset,
// and one spelling of every distinct parameter in the order of their numbers.
func (r *rewriter) numberParameters() (spellings map[int]string, ordered []string) {
	spellings, seen, largest := map[int]string{}, map[string]bool{}, 0
	for _, t := range r.parameters {
		spelling := t.Text
		if n, err := strconv.Atoi(t.Text[1:]); t.Text[0] == '?' && err == nil {
			largest = max(largest, n)
		} else if !seen[spelling] {
			if largest++; spelling == "?" {
				spelling += strconv.Itoa(largest)
			}
		}
		if spellings[t.Start] = spelling; !seen[spelling] {
			seen[spelling], ordered = true, append(ordered, spelling)
		}
	}
	return spellings, ordered
}

// keepParameterNumbers is for statements whose text was moved. SQLite numbers named parameters
// as it meets them, so a common table expression that nothing uses has it meet them in the right order.
func (r *rewriter) keepParameterNumbers(s *statement) {
	if len(r.parameters) < 2 || len(s.queries) != 1 {
		return
	}
	_, ordered := r.numberParameters()
	named := slices.ContainsFunc(ordered, func(spelling string) bool { return spelling[0] != '?' })
	if byNumber := r.postgresOrder(ordered); byNumber != nil {
		ordered = byNumber
	} else if !r.hasSetCalls || !named {
		return
	}
	declaration := `"$parameters" AS (VALUES (` + strings.Join(ordered, "), (") + `))`
	if q := s.queries[0]; q.withEnd > 0 {
		r.close(q.withEnd, " "+declaration+",")
	} else {
		r.open(q.start, "WITH "+declaration+" ")
	}
}

// postgresOrder returns $1, $2... if those are the parameters, they are written
// out of order, and the dialect binds $2 to the second argument wherever it stands.
func (r *rewriter) postgresOrder(written []string) (ordered []string) {
	for i := range written {
		ordered = append(ordered, "$"+strconv.Itoa(i+1))
	}
	if r.dialect != jsontable.Postgres || slices.Equal(ordered, written) ||
		!slices.Equal(slices.Sorted(slices.Values(ordered)), slices.Sorted(slices.Values(written))) {
		return nil
	}
	return ordered
}
