package detach

import (
	"context"
	"regexp"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// The kinds of name that an extension can add, as SQLite's errors and pragmas spell them.
const (
	function  = "function"
	module    = "module"
	collation = "collation"
)

// oldestFunctions are those that SQLite 3.38 has built in. The list is of a past release, so it never grows.
var oldestFunctions = strings.Fields(`-> ->> abs acos acosh asin asinh atan atan2 atanh avg ceil ceiling changes char coalesce cos cosh
	count cume_dist current_date current_time current_timestamp date datetime degrees dense_rank exp first_value floor format glob
	group_concat hex ifnull iif instr json json_array json_array_length json_extract json_group_array json_group_object json_insert
	json_object json_patch json_quote json_remove json_replace json_set json_type json_valid julianday lag last_insert_rowid last_value
	lead length like likelihood likely ln load_extension log log10 log2 lower ltrim max min mod nth_value ntile nullif percent_rank pi pow
	power printf quote radians random randomblob rank replace round row_number rtrim sign sin sinh soundex sqlite_compileoption_get
	sqlite_compileoption_used sqlite_log sqlite_source_id sqlite_version sqrt strftime substr substring subtype sum tan tanh time total
	total_changes trim trunc typeof unicode unixepoch unlikely upper zeroblob`)

// addedName is the name of a function, a module or a collation, in lower case.
type addedName struct{ kind, name string }

// unportable has the names that a copy cannot use: the extension's, and those that SQLite has gained since 3.38.
// Its methods return what some SQL needs, in words for the report, or "" if any SQLite can run it.
type unportable map[addedName]string

// findUnportable asks a connection for its names, before and after it has the extension.
func findUnportable(ctx context.Context) (unportable, error) {
	found := unportable{{module, "jsonb_tree"}: newer("jsonb_tree"), {module, "jsonb_each"}: "jsonb_each"}
	return found, withConnection(ctx, ":memory:", func(db connection) error {
		before, err := namesOn(db)
		if err != nil {
			return err
		}
		extension, err := db.loadExtension()
		if err != nil {
			return err
		}
		defer extension.Close()
		after, err := namesOn(db)
		for added, isBuiltIn := range after {
			if _, isSQLites := before[added]; !isSQLites {
				found[added] = added.name
			} else if isBuiltIn && !slices.Contains(oldestFunctions, added.name) {
				found[added] = newer(added.name)
			}
		}
		return err
	})
}

// namesOn maps each name that a connection knows to whether it is one of SQLite's core functions.
func namesOn(db connection) (map[addedName]bool, error) {
	rows, err := db.Rows(`SELECT 'function', name, builtin FROM pragma_function_list
		UNION ALL SELECT 'module', name, 0 FROM pragma_module_list
		UNION ALL SELECT 'collation', name, 0 FROM pragma_collation_list`)
	names := map[addedName]bool{}
	for _, row := range rows {
		names[addedName{row[0], sqltoken.FoldName(row[1])}] = row[2] == "1"
	}
	return names, err
}

func newer(what string) string { return what + ", which SQLite 3.38 lacks" }

func (u unportable) has(kind, name string) bool { return u.named(kind, name) != "" }

func (u unportable) named(kind, name string) string {
	return u[addedName{kind, sqltoken.FoldName(name)}]
}

// inObject looks at an object's own SQL, and not at the tables or views that it reads.
func (u unportable) inObject(o schema.Object) string {
	if tree := o.Parse(); tree != nil {
		return u.inNode(tree.Root)
	}
	for word := range o.Words() {
		for _, kind := range []string{function, collation} {
			if need := u.named(kind, word); need != "" {
				return need
			}
		}
	}
	return ""
}

func (u unportable) inNode(root syntax.Node) (need string) {
	syntax.Walk(root, func(n syntax.Node) bool {
		if need != "" {
			return false
		}
		switch n := n.(type) {
		case *syntax.Call:
			need = u.named(function, n.Name.Name())
		case *syntax.Collate:
			need = u.named(collation, n.Collation.Name())
		}
		if construct := newerSyntax(n); need == "" && construct != "" {
			need = newer(construct)
		}
		return true
	})
	return need
}

// newerSyntax names the construct that n is, if SQLite 3.38 cannot read it. One such view makes the whole file unreadable there.
func newerSyntax(n syntax.Node) string {
	switch n := n.(type) {
	case *syntax.Call:
		switch {
		case n.OrderBy != nil:
			return "ORDER BY in an aggregate"
		case n.Name.Is("iif") && len(n.Args) != 3, n.Name.Is("json_valid") && len(n.Args) != 1:
			return "this form of " + n.Name.Key()
		case len(n.Args) > 127:
			return "a call with more than 127 arguments"
		}
	case *syntax.Binary:
		if strings.HasSuffix(n.Op, "DISTINCT FROM") {
			return n.Op
		}
	case *syntax.Join:
		if n.Kind == syntax.RightJoin || n.Kind == syntax.FullJoin {
			return "RIGHT or FULL JOIN"
		}
	case *syntax.Select:
		if n.Having != nil && n.GroupBy == nil {
			return "HAVING without GROUP BY"
		}
	case *syntax.Literal:
		if n.Kind == syntax.NumberLiteral && strings.Contains(n.Text, "_") {
			return "_ in a number"
		}
	case *syntax.Raise:
		switch n.Message.(type) {
		case nil, *syntax.Literal, *syntax.Name:
		default:
			return "an expression in RAISE"
		}
	}
	return ""
}

var missingName = regexp.MustCompile(`(?:no such|unknown) (function|module|collation|tokenizer)(?: sequence)?: ([^()]+)`)

// missingIn returns the kind and the name of what SQLite did not find, if that is what err says.
func missingIn(err error) (kind, name string) {
	if bridge.CodeOf(err) != bridge.Failed {
		return "", ""
	}
	if match := missingName.FindStringSubmatch(err.Error()); match != nil {
		return match[1], match[2]
	}
	return "", ""
}
