//go:build !amd64

package jsonb

import "unicode/utf8"

func scanBlocks(s *scanner, text *byte, blocks []block) { scanPortable(s, text, blocks) }

func validUTF8(text string) bool { return utf8.ValidString(text) }

func link(l *linker, blocks []block, base int, containers *container, separators []byte) bool {
	return linkPortable(l, blocks, base, containers, separators)
}

func (w *blobWriter) plainElements(r *run) (more bool) { return w.plainElementsPortable(r) }

func (d *Document) locateInText(at, closing int, rank int64, keys []Key, places []place) (members int) {
	return d.locateInTextPortable(at, closing, rank, keys, places)
}

func (s source) locateInBlob(at, limit int, keys []Key, places []place) (members int) {
	return s.locateInBlobPortable(at, limit, keys, places)
}

func (it *Iterator) easyIntegers([]int64) (count int) { return 0 }
