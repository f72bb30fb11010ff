package check

import (
	"sync"

	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// documents are pooled because a new one takes some kilobytes, which is much for a short constant.
var documents = sync.Pool{New: func() any { return new(jsonb.Document) }}

// ValidateJSON returns the error for a constant that is not JSON text.
func ValidateJSON(text string) error {
	const largestKept = 1 << 16
	document := documents.Get().(*jsonb.Document)
	_, err := document.ParseText(text)
	if len(text) <= largestKept {
		documents.Put(document)
	}
	return err
}
