package builtin

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
)

// readSignature fills in the fields that come from Signature. It panics at an unknown type, which any test then finds.
func (f *Function) readSignature() {
	name, rest, _ := strings.Cut(f.Signature, "(")
	params, result, _ := strings.Cut(rest, ") ")
	f.Name, f.Params = name, readParams(params)
	columns, isTable := strings.CutPrefix(result, "TABLE(")
	if !isTable {
		f.Result = readParam(result).Type
		f.resultIsGeneric = readParam(result).Generic
		return
	}
	f.Class = Table
	for _, column := range readParams(strings.TrimSuffix(columns, ")")) {
		f.Columns = append(f.Columns, Column{column.Name, column.Type})
		f.resultIsGeneric = f.resultIsGeneric || column.Generic
	}
}

func readParams(list string) (params []Param) {
	if list == "" {
		return nil
	}
	for text := range strings.SplitSeq(list, ", ") {
		params = append(params, readParam(text))
	}
	return params
}

func readParam(text string) (p Param) {
	text, p.Variadic = strings.CutSuffix(text, "...")
	text, p.Default, _ = strings.Cut(text, " = ")
	name, spelling, isNamed := strings.Cut(text, " ")
	if !isNamed {
		spelling = name
	}
	p.Name = name
	switch spelling {
	case "any":
	case "T":
		p.Generic = true
	case "T[]":
		p.Type, p.Generic = ArrayOf(Any), true
	case "anytext":
		p.Type, p.Converts = Text, true
	case "anyjson":
		p.Type, p.Converts = JSONB, true
	default:
		p.Type = TypeNamed(spelling, sqltype.Postgres)
		if p.Type == Any {
			panic("builtin: no type " + spelling)
		}
	}
	return p
}
