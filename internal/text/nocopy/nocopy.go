// Package nocopy views bytes as a string, where a copy for each row would cost too much.
package nocopy

import "unsafe"

// String views b without copying. The string is good until b is next written.
func String(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }
