package survey

import (
	"fmt"
	"regexp"
	"strings"
	"text/tabwriter"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonfile"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// Tree returns a line for each path, with its types, how often it is there, and an example.
func (s *Survey) Tree() string {
	root := s.Root()
	var text strings.Builder
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintln(columns, "path\ttype\tpresent\texample")
	root.describe(columns, "$", fmt.Sprint(root.Total()))
	columns.Flush()
	return strings.TrimSuffix(trailingSpace.ReplaceAllString(text.String(), "\n"), "\n")
}

var (
	trailingSpace = regexp.MustCompile(` +\n`)
	plainWord     = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_]*$`)
)

func accessor(key string) string { return jsonfile.Step{Key: key}.String() }

func (n *Node) describe(out *tabwriter.Writer, path, present string) {
	fmt.Fprintf(out, "%s\t%s\t%s\t%s\n", path, n.typeNames(), present, n.Example)
	each := func(child *Node, parents int64) string {
		return fmt.Sprintf("%s each", strings.TrimSuffix(fmt.Sprintf("%.1f", float64(child.Total())/float64(parents)), ".0"))
	}
	for _, child := range n.Fields {
		// Rounded inwards, so that 100% means always.
		child.describe(out, path+accessor(child.Key), fmt.Sprintf("%d%%", max(100*child.Total()/n.Counts[jsonb.Object], 1)))
	}
	if n.Values != nil {
		n.Values.describe(out, path+".*", each(n.Values, n.Counts[jsonb.Object]))
	}
	if n.Element != nil {
		n.Element.describe(out, path+"[*]", each(n.Element, n.Counts[jsonb.Array]))
	}
}

func (n *Node) typeNames() string {
	var names []string
	for kind := jsonb.Object; kind >= jsonb.Null; kind-- {
		switch {
		case n.Counts[kind] == 0:
		case kind == jsonb.Object && n.Values != nil:
			names = append(names, "map")
		case kind == jsonb.Number && n.Fits(Integer):
			names = append(names, "integer")
		default:
			names = append(names, kind.String())
		}
	}
	if n.Opaque {
		return strings.Join(names, " or ") + " (too varied to list)"
	}
	return strings.Join(names, " or ")
}
