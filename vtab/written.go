package vtab

import (
	"cmp"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsontext"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgjsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// writtenText returns the text that an argument has as the type json, given what it was parsed to.
// A number and a JSONB blob have none, and are printed into scratch.
func writtenText(arg *bridge.Value, root jsonb.Value, scratch *[]byte) (string, error) {
	text := arg.Bytes()
	if arg.Kind() == bridge.Text && strings.HasPrefix(text, "\uFEFF") {
		return "", sqlstate.InvalidText.Errorf("malformed JSON at byte 0: a byte-order mark")
	}
	if arg.Kind() == bridge.Text || arg.Kind() == bridge.Blob && holdsText(text, root) {
		return text, nil
	}
	text, err := new(pgjsonb.Printer).Text(root, scratch)
	return text, cmp.Or(root.Err(), err)
}

// holdsText reports whether a blob was read as the text of a container. That of JSONB leaves out its header.
func holdsText(blob string, root jsonb.Value) bool {
	trimmed := jsontext.Trim(blob)
	if !root.IsContainer() || root.Size() != len(trimmed) {
		return false
	}
	_, err := jsonb.Parse(trimmed)
	return err == nil
}

func (c *builtinCall) WrittenJSON(i int) (text string, root jsonb.Value, err error) {
	if root, err = c.JSON(i); err != nil {
		return "", root, err
	}
	text, err = writtenText(&c.args[i], root, &c.printed)
	if err == nil && c.args[i].Kind() == bridge.Blob {
		root, err = c.second.ParseText(text)
	}
	return text, root, err
}

func (c *builtinCall) IsJSONText(i int) bool {
	return c.args[i].Kind() == bridge.Text && c.args[i].Subtype() == subtypeJSON
}

func (c *builtinCall) JSONTools() *builtin.JSONTools {
	if c.tools == nil {
		c.tools = new(builtin.JSONTools)
	}
	return c.tools
}
