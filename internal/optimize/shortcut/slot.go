package shortcut

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
)

// Slot holds the value of a step. JSON in it is printed, and text in it is parsed, only when some step needs that.
type Slot struct {
	Argument
	unprinted bool
	json      jsonb.Value // what the value parses to, if that is known

	buffer   []byte
	document *jsonb.Document
}

func (v *Slot) setStorage(storage builtin.Storage) {
	v.Storage, v.IsJSON, v.unprinted = storage, false, false
	if v.json.Exists() { // seldom, and storing a pointer is dear
		v.json = jsonb.Value{}
	}
}

func (v *Slot) setArgument(arg *Argument) {
	v.Argument, v.unprinted, v.json = *arg, false, jsonb.Value{}
}

func (v *Slot) setNull() { v.setStorage(builtin.StoredNull) }

func (v *Slot) setInt(n int64) {
	v.setStorage(builtin.StoredInteger)
	v.Int = n
}

func (v *Slot) setBool(b bool) {
	if b {
		v.setInt(1)
	} else {
		v.setInt(0)
	}
}

func (v *Slot) setFloat(f float64) {
	v.setStorage(builtin.StoredReal)
	v.Float = f
}

// setText does not copy.
func (v *Slot) setText(text string, isJSON bool) {
	v.setStorage(builtin.StoredText)
	v.Bytes, v.IsJSON = text, isJSON
}

func (v *Slot) setUnprinted(json jsonb.Value) {
	v.Storage, v.IsJSON, v.unprinted, v.json = builtin.StoredText, true, true, json
}

// setPart is ReturnJSON of [builtin.Call], for a value that lasts as long as the row.
func (v *Slot) setPart(part jsonb.Value) {
	if !part.Exists() {
		v.setNull()
		return
	}
	if part.Kind() != jsonb.Number {
		v.setUnprinted(part)
		return
	}
	if n, scale, isShort := part.Scaled(); isShort && scale == 0 {
		v.setInt(n)
		return
	}
	switch cell := jsontable.JSONCell(part, nil); cell.Kind {
	case jsontable.Integer:
		v.setInt(cell.Int)
	case jsontable.Real:
		v.setFloat(cell.Real)
	default:
		v.setText(cell.Text, true)
	}
}

// copyFrom takes all but the buffers.
func (v *Slot) copyFrom(other *Slot) {
	v.Argument, v.unprinted, v.json = other.Argument, other.unprinted, other.json
}

func (v *Slot) isNull() bool { return v.Storage == builtin.StoredNull }

func (v *Slot) print() {
	if v.unprinted {
		v.Bytes, v.unprinted = v.json.JSONIn(&v.buffer), false
	}
}

// parse sets the step's json, which for NULL is the zero jsonb.Value.
func (p *Program) parse(s *step) bool {
	if s.json.Exists() || s.isNull() {
		return true
	}
	var err error
	switch s.Storage {
	case builtin.StoredInteger:
		s.json = jsonb.NewInt(s.Int)
	case builtin.StoredReal:
		s.json, err = jsonb.NewFloat(s.Float)
	default:
		s.json, err = p.parseBytes(s)
	}
	return p.check(err)
}

func (p *Program) parseBytes(s *step) (root jsonb.Value, err error) {
	if s.document == nil {
		s.document = new(jsonb.Document)
	}
	var memo *jsonb.Memo
	if s == &p.inputs[0].step {
		memo = p.host.Memo
	}
	if s.Storage == builtin.StoredText {
		return memo.ParseText(s.document, s.Bytes)
	}
	root, err = memo.ParseBlob(s.document, s.Bytes)
	if err == nil && s.clock == &p.parameters {
		err = root.Validate() // later rows will not look for its damage
	}
	if err != nil {
		return jsonb.Value{}, err
	}
	p.blobs = append(p.blobs, root)
	return root, nil
}
