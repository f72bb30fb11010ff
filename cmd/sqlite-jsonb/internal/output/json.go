package output

import (
	"encoding/hex"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// objects is a JSON object for each row, in an array or a line each.
type objects struct {
	*Printer
	inArray, started bool
	doc              jsonb.Document
	text             []byte
}

func (o *objects) row(values []bridge.Value) {
	if o.text = o.text[:0]; o.inArray {
		o.write(map[bool]string{false: "[", true: ",\n"}[o.started])
	}
	before := byte('{')
	for i, c := range o.columns {
		o.text = append(appendString(append(o.text, before), c.Name), ':')
		o.text, before = o.appendValue(o.text, &values[i], c.IsJSON), ','
	}
	line := string(append(o.text, '}'))
	if o.Terminal {
		line = Escape(line, "") // what is left to escape is in strings, where \u means the same
	}
	if o.write(line); !o.inArray {
		o.write("\n")
	}
	o.started = true
}

func (o *objects) end() {
	if o.inArray {
		o.write("]\n")
	}
}

// appendValue nests JSON. Anything in a JSON column that is not JSON stays a string.
func (o *objects) appendValue(dst []byte, v *bridge.Value, isJSON bool) []byte {
	c := cellOf(v)
	switch c.kind {
	case bridge.Null:
		return append(dst, "null"...)
	case bridge.Integer, bridge.Real:
		return append(dst, c.text...)
	}
	parse := o.doc.ParseText
	if c.kind == bridge.Blob {
		parse = o.doc.ParseBlob
	}
	if isJSON || v.Subtype() == 'J' {
		if nested, err := parse(c.text); err == nil && nested.Validate() == nil {
			return nested.AppendJSON(dst)
		}
	}
	if c.kind == bridge.Blob {
		c.text = hex.EncodeToString([]byte(c.text))
	}
	return appendString(dst, c.text)
}

func appendString(dst []byte, text string) []byte {
	return jsonb.AppendQuoted(dst, strings.ToValidUTF8(text, "\ufffd"))
}
