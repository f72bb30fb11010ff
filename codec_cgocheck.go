//go:build goexperiment.cgocheck2

package sqlitejsonb

import (
	"encoding/json"
	"strings"
)

// Under cgocheck2, merely importing sonic ends the process: it links its machine code into the runtime's tables.

func marshal(value any) (string, error) {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(value)
	return strings.TrimSuffix(text.String(), "\n"), err
}

func unmarshal(text string, target any) error { return json.Unmarshal([]byte(text), target) }
