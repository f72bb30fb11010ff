//go:build !goexperiment.cgocheck2

package sqlitejsonb

import "github.com/bytedance/sonic"

// codec behaves as encoding/json does, except that it leaves <, > and & unescaped.
var codec = sonic.Config{SortMapKeys: true, CompactMarshaler: true, CopyString: true, ValidateString: true}.Froze()

func marshal(value any) (string, error) { return codec.MarshalToString(value) }

func unmarshal(text string, target any) error { return codec.UnmarshalFromString(text, target) }
