package vtab

import (
	"crypto/sha256"
	"encoding/binary"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/nocopy"
)

// These let a materialized view compare and keep values exactly. They are part of its stored format.

// jsonb_stream_digest(value...) is a blob that two lists share only if each value has the same type and bytes.
var matviewDigest = scalarFunction{
	signature: signature{Name: "jsonb_stream_digest", Args: []string{"value"}, Variadic: true},
	Flags:     pure,
	Call: func(w *workspace, args []bridge.Value, result *bridge.Result) error {
		w.scratch = w.scratch[:0]
		for i := range args {
			arg := &args[i]
			head := uint64(len(arg.Bytes()))
			if arg.Kind() == bridge.Integer || arg.Kind() == bridge.Real {
				head = uint64(arg.Int())
			}
			w.scratch = binary.LittleEndian.AppendUint64(append(w.scratch, byte(arg.Kind())), head)
			w.scratch = append(w.scratch, arg.Bytes()...)
		}
		digest := sha256.Sum256(w.scratch)
		w.scratch = append(w.scratch[:0], digest[:]...)
		result.SetBlob(nocopy.String(w.scratch))
		return nil
	},
}

// jsonb_stream_subtype(value) gives the subtype: SQLite's mark that a text is JSON, which is lost when the text is stored.
var matviewSubtype = scalarFunction{
	signature: signature{Name: "jsonb_stream_subtype", Args: []string{"value"}},
	Flags:     pure | bridge.ReadsSubtypes,
	Call: func(_ *workspace, args []bridge.Value, result *bridge.Result) error {
		result.Value.SetInt(int64(args[0].Subtype()))
		return nil
	},
}

// jsonb_stream_with_subtype(value, subtype) gives the value with that mark put back.
var matviewWithSubtype = scalarFunction{
	signature: signature{Name: "jsonb_stream_with_subtype", Args: []string{"value", "subtype"}},
	Flags:     pure | bridge.SetsSubtype,
	Call: func(_ *workspace, args []bridge.Value, result *bridge.Result) error {
		returnArgument(result, &args[0], uint8(bit(numberOf(&args[1]) == subtypeJSON))*subtypeJSON)
		return nil
	},
}

func returnArgument(result *bridge.Result, arg *bridge.Value, subtype uint8) {
	switch arg.Kind() {
	case bridge.Text:
		result.SetText(arg.Bytes(), subtype)
	case bridge.Blob:
		result.SetBlob(arg.Bytes())
	case bridge.Integer:
		result.Value.SetInt(arg.Int())
	case bridge.Real:
		result.Value.SetFloat(arg.Float())
	}
}
