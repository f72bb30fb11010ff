package jsonb

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

// Each kernel has a portable twin, which is the reference for it.
var useAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasBMI2 && cpu.X86.HasPCLMULQDQ

func scanBlocks(s *scanner, text *byte, blocks []block) {
	if useAVX2 {
		scanAVX2(s, text, blocks)
	} else {
		scanPortable(s, text, blocks)
	}
}

func link(l *linker, blocks []block, base int, containers *container, separators []byte) bool {
	if useAVX2 {
		return linkAVX2(l, blocks, base, containers, &separators[0])
	}
	return linkPortable(l, blocks, base, containers, separators)
}

func (w *blobWriter) plainElements(r *run) (more bool) {
	if useAVX2 && plainElementsAVX2(w, r) {
		return r.at < r.limit
	}
	return w.plainElementsPortable(r)
}

func (d *Document) locateInText(at, closing int, rank int64, keys []Key, places []place) (members int) {
	if useAVX2 {
		return locateInTextAVX2(d, at, closing, rank, &keys[0], len(keys), &places[0])
	}
	return d.locateInTextPortable(at, closing, rank, keys, places)
}

func (s source) locateInBlob(at, limit int, keys []Key, places []place) (members int) {
	if useAVX2 {
		if members = locateInBlobAVX2(s.base, at, limit, &keys[0], len(keys), &places[0]); members >= 0 {
			return members
		}
	}
	return s.locateInBlobPortable(at, limit, keys, places)
}

func (it *Iterator) easyIntegers(dst []int64) (count int) {
	switch {
	case !useAVX2:
		return 0
	case it.inText:
		return textIntegersAVX2(it, dst)
	}
	return blobIntegersAVX2(it, dst)
}

// blocks must not be empty, here and in linkAVX2.
//
//go:noescape
func scanAVX2(s *scanner, text *byte, blocks []block)

//go:noescape
func linkAVX2(l *linker, blocks []block, base int, containers *container, separators *byte) bool

// plainElementsAVX2 reports false if it stopped only because it reads further ahead than the blob goes.
//
//go:noescape
func plainElementsAVX2(w *blobWriter, r *run) (done bool)

//go:noescape
func locateInTextAVX2(d *Document, at, closing int, rank int64, keys *Key, count int, places *place) (members int)

// locateInBlobAVX2 also gives up at the rare forms of header.
//
//go:noescape
func locateInBlobAVX2(blob unsafe.Pointer, at, limit int, keys *Key, count int, places *place) (members int)

//go:noescape
func textIntegersAVX2(it *Iterator, dst []int64) (count int)

//go:noescape
func blobIntegersAVX2(it *Iterator, dst []int64) (count int)
