package builtin

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonbuild"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsontext"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// f(VARIADIC array) is a call of pg_variadic_f.
//
//	SELECT jsonb_build_object(VARIADIC ARRAY['a', 'b']);  -- {"a":"b"}
var jsonVariadics = family{Dialects: everyDialect, Volatility: Immutable, Functions: slices.Concat(
	variadicForms("jsonb", jsonbuild.MinifiedArray, jsonbuild.MinifiedObject),
	variadicForms("json", jsonbuild.Array, jsonbuild.Object),
	inPostgres18(
		Function{Signature: "pg_variadic_jsonb_delete(doc jsonb, keys text[]) jsonb", Native: "jsonb_delete_keys"},
		Function{Signature: "row_to_json(row anyjson) json", SQL: "$1"},
		Function{Signature: "row_to_json(row anyjson, pretty boolean) json", Native: "pg_row_to_json", Eval: layOutRow},
	),
)}

func variadicForms(t string, array, object *jsonbuild.Layout) []Function {
	name, path := "pg_variadic_"+t, "(doc "+t+", path text[]) "
	isJSONB := t == "jsonb"
	return inPostgres18(
		Function{
			Signature: name + "_build_array(items anyjson) " + t, Eval: shape{layout: array, isJSONB: isJSONB}.spread,
		},
		Function{
			Signature: name + "_build_object(items anyjson) " + t, Eval: shape{layout: object, isJSONB: isJSONB}.spread,
		},
		Function{Signature: name + "_extract_path" + path + t, Native: "pg_" + t + "_get_path"},
		Function{Signature: name + "_extract_path_text" + path + "text", Native: "pg_" + t + "_get_path_text"},
	)
}

// spread builds from the elements of a JSON array.
func (s shape) spread(c Call) error {
	text, _, err := c.WrittenJSON(0)
	if err != nil {
		return err
	}
	built := s.start(c)
	for items := jsontext.Items(jsontext.Trim(text)); items.Next(); {
		built.list.StartItem(false)
		if s.layout.IsObject() {
			key := items.Value
			if key == "null" {
				return s.nullKey()
			}
			if key[0] == '[' || key[0] == '{' || !items.Next() {
				return sqlstate.InvalidParameter.Errorf("the array must hold scalar keys and their values, by turns")
			}
			built.list.WriteKey(jsontext.Unquote(key))
		}
		built.list.Text = append(built.list.Text, items.Value...)
	}
	return built.finish(c)
}

// layOutRow starts a line for each member of an object, if asked to.
func layOutRow(c Call) error {
	text, _, err := c.WrittenJSON(0)
	if err != nil {
		return err
	}
	pretty, err := c.Bool(1)
	if text = jsontext.Trim(text); err != nil || !pretty || text[0] != '{' {
		c.ReturnJSONText(text)
		return err
	}
	built := shape{layout: jsonbuild.PrettyRow}.start(c)
	for members := jsontext.Items(text); members.Next(); {
		built.list.StartItem(false)
		built.list.WriteKey(members.Key())
		built.list.Text = append(built.list.Text, members.Value...)
	}
	return built.finish(c)
}
