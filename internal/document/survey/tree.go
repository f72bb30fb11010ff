package survey

import (
	"fmt"
	"regexp"
	"strings"
	"text/tabwriter"

	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// Tree returns a line for each path, with its types, how often it is there, and an example.
func (s *Survey) Tree() string {
	s.root.findMaps()
	var text strings.Builder
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintln(columns, "path\ttype\tpresent\texample")
	s.root.describe(columns, "$", fmt.Sprint(s.root.total()))
	columns.Flush()
	return strings.TrimSuffix(trailingSpace.ReplaceAllString(text.String(), "\n"), "\n")
}

var (
	trailingSpace = regexp.MustCompile(` +\n`)
	plainWord     = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_]*$`)
)

func accessor(key string) string {
	if plainWord.MatchString(key) {
		return "." + key
	}
	return "." + jsonb.NewString(key).String()
}

func (n *node) describe(out *tabwriter.Writer, path, present string) {
	fmt.Fprintf(out, "%s\t%s\t%s\t%s\n", path, n.typeNames(), present, n.example)
	each := func(child *node, parents int64) string {
		return fmt.Sprintf("%s each", strings.TrimSuffix(fmt.Sprintf("%.1f", float64(child.total())/float64(parents)), ".0"))
	}
	for _, key := range n.keys {
		child := n.fields[key]
		// Rounded inwards, so that 100% means always.
		child.describe(out, path+accessor(key), fmt.Sprintf("%d%%", max(100*child.total()/n.counts[jsonb.Object], 1)))
	}
	if n.values != nil {
		n.values.describe(out, path+".*", each(n.values, n.counts[jsonb.Object]))
	}
	if n.element != nil {
		n.element.describe(out, path+"[*]", each(n.element, n.counts[jsonb.Array]))
	}
}

func (n *node) typeNames() string {
	var names []string
	for kind := jsonb.Object; kind >= jsonb.Null; kind-- {
		switch {
		case n.counts[kind] == 0:
		case kind == jsonb.Object && n.values != nil:
			names = append(names, "map")
		case kind == jsonb.Number && n.misfits&typeInteger == 0:
			names = append(names, "integer")
		default:
			names = append(names, kind.String())
		}
	}
	if n.opaque {
		return strings.Join(names, " or ") + " (too varied to list)"
	}
	return strings.Join(names, " or ")
}
