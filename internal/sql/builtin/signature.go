package builtin

import (
	"cmp"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
)

// define adds rows to the table. It panics at a signature that it cannot read, so any test finds that.
func define(functions ...Function) struct{} {
	for i := range functions {
		f := &functions[i]
		f.readSignature()
		f.Native = cmp.Or(f.Native, f.Name)
		if f.NewAccumulator != nil {
			f.Class = Aggregate
		}
		if byNative[f.Native] == nil && (f.Eval != nil || f.NewAccumulator != nil) {
			byNative[f.Native] = f
		}
		f.Number = len(rows)
		rows = append(rows, f)
		for name := range strings.FieldsSeq(f.Name + " " + f.Also) {
			byName[name] = append(byName[name], f)
			for _, named := range byNameBefore18[f.From:] {
				named[name] = append(named[name], f)
			}
		}
	}
	return struct{}{}
}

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
