package builtin

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonop"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/nocopy"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonpath"
)

// The scalar functions that evaluate a SQL/JSON path. Each has a _tz form, which may compare times with and without a zone.
//
//	SELECT jsonb_path_exists('[1, 5, 9]', '$[*] ? (@ > 8)'), jsonb_path_match('[1, 5, 9]', '$[0] > 8');  -- 1, 0
//	SELECT jsonb_path_query_first('[1, 5, 9]', '$[*] ? (@ > $n)', '{"n": 2}');                          -- 5
//	SELECT jsonb_path_query_array('[1, 5, 9]', '$[*] ? (@ > 2)');                                       -- [5,9]
var jsonPaths = family{Dialects: everyDialect, Volatility: Immutable, Functions: slices.Concat(
	pathStyle{isPostgres18: true}.functions(), pathStyle{isPostgres18: true, hasZone: true}.functions(),
	inPostgres18(
		Function{
			Signature: "@?(jsonb, jsonpath) boolean", Also: "jsonb_path_exists_opr",
			SQL: "pg_jsonb_path_exists($1, $2, '{}', 1)",
		},
		Function{
			Signature: "@@(jsonb, jsonpath) boolean", Also: "jsonb_path_match_opr",
			SQL: "pg_jsonb_path_match($1, $2, '{}', 1)",
		},
	),
	pathStyle{}.functions(), pathStyle{hasZone: true}.functions(),
	[]Function{
		{Signature: "@?(jsonb, jsonpath) boolean", SQL: "jsonb_path_exists($1, $2, '{}', 1)"},
		{Signature: "@@(jsonb, jsonpath) boolean", SQL: "jsonb_path_match($1, $2, '{}', 1)"},
	},
)}

const (
	pathParams           = "(doc jsonb, path jsonpath, vars jsonb = '{}', silent boolean = 0) "
	postgres18PathParams = "(target jsonb, path jsonpath, vars jsonb = '{}', silent boolean = 0) "
)

// pathStyle says which of its four forms a path function is.
type pathStyle struct {
	// isPostgres18 has it meet an object's members in PostgreSQL's order, and keep a number's digits.
	isPostgres18 bool
	// hasZone is for the _tz form. The zone is UTC in postgres18, and otherwise the timezone setting.
	hasZone bool
}

func (s pathStyle) functions() []Function {
	exists := s.function("jsonb_path_exists", "boolean", s.truth((*jsonpath.Cursor).Exists))
	match := s.function("jsonb_path_match", "boolean", s.truth((*jsonpath.Cursor).Match))
	first := s.function("jsonb_path_query_first", "jsonb", s.returnFirst)
	if !s.hasZone {
		exists.GinOperator, match.GinOperator = "@?", "@@"
	}
	if !s.isPostgres18 {
		first.Traits |= FollowsPath
	}
	return []Function{exists, match, first, s.function("jsonb_path_query_array", "jsonb", s.returnAll)}
}

// pathAnswer is the body of a path function, once the first two arguments have been read.
type pathAnswer func(c Call, doc jsonb.Value, path *jsonop.Path) error

func (s pathStyle) function(name, result string, answer pathAnswer) Function {
	eval := func(c Call) error {
		doc, err := c.JSON(0)
		if err != nil {
			return err
		}
		path, err := compiledPath(c, c.Text(1))
		if err != nil {
			return err
		}
		return answer(c, doc, path)
	}
	volatility := Immutable
	if s.hasZone {
		name, volatility = name+"_tz", Stable
	}
	if s.isPostgres18 {
		return Function{Signature: name + postgres18PathParams + result, Dialects: onlyPostgres18, Native: "pg_" + name, Eval: eval}
	}
	return Function{Signature: name + pathParams + result, Volatility: volatility, Traits: NoShortcut, Eval: eval}
}

var compiledPath = cacheOf(jsonop.CompilePath)

// start begins to evaluate a call's path on doc.
func (s pathStyle) start(c Call, doc jsonb.Value, path *jsonop.Path) (_ *jsonpath.Cursor, err error) {
	options := jsonpath.Options{Budget: c.Budget(doc)}
	if s.hasZone && s.isPostgres18 {
		options.Zone = time.UTC
	} else if s.hasZone {
		options.Zone = c.Zone()
	}
	if c.Len() > 2 {
		if options.Vars, err = c.JSON(2); err != nil {
			return nil, s.badArgument("vars", err)
		}
		if options.Silent, err = optionalArg(c, 3, false); err != nil {
			return nil, s.badArgument("silent", err)
		}
	}
	walker := &c.JSONTools().walker
	return &walker.Cursor, walker.Start(path, doc, &options, s.isPostgres18)
}

// badArgument names the argument in its error, in place of the position that [Call.JSON] gives, except in postgres18.
func (s pathStyle) badArgument(name string, err error) error {
	if s.isPostgres18 {
		return err
	}
	if name == "vars" {
		err = cmp.Or(errors.Unwrap(err), err)
	}
	return fmt.Errorf("%s: %w", name, err)
}

// truth makes the body of a function that asks a question of the path. An unknown answer is NULL.
func (s pathStyle) truth(ask func(*jsonpath.Cursor) (jsonpath.Truth, error)) pathAnswer {
	return func(c Call, doc jsonb.Value, path *jsonop.Path) error {
		items, err := s.start(c, doc, path)
		if err != nil {
			return err
		}
		truth, err := ask(items)
		if truth != jsonpath.Unknown {
			c.ReturnBool(truth == jsonpath.True)
		}
		return err
	}
}

func (s pathStyle) returnFirst(c Call, doc jsonb.Value, path *jsonop.Path) error {
	give := returnWithDigits
	if !s.isPostgres18 {
		give = Call.ReturnJSON
	}
	if !s.isPostgres18 && c.Len() == 2 {
		// A path of plain keys and indexes needs no cursor.
		if item := path.Follow(doc); item.Exists() {
			give(c, item)
			return nil
		}
	}
	items, err := s.start(c, doc, path)
	if err != nil {
		return err
	}
	first, err := items.First()
	give(c, first)
	return err
}

func (s pathStyle) returnAll(c Call, doc jsonb.Value, path *jsonop.Path) error {
	items, err := s.start(c, doc, path)
	if err != nil {
		return err
	}
	out := c.Scratch()
	*out = append((*out)[:0], '[')
	for item := items.Next(); item.Exists(); item = items.Next() {
		if len(*out) > 1 {
			*out = append(*out, ',')
		}
		*out = item.AppendJSON(*out)
		if err := c.CheckSize(len(*out)); err != nil {
			return err
		}
	}
	*out = append(*out, ']')
	c.ReturnJSONText(nocopy.String(*out))
	return items.Err()
}
