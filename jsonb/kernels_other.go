//go:build !amd64

package jsonb

import "unicode/utf8"

func scanBlocks(s *scanner, text *byte, blocks []block) { scanPortable(s, text, blocks) }

func validUTF8(text string) bool { return utf8.ValidString(text) }

func link(l *linker, blocks []block, base int, containers *container, separators []byte) bool {
	return linkPortable(l, blocks, base, containers, separators)
}

func (w *blobWriter) plainElements(r *run) (more bool) { return w.plainElementsPortable(r) }
