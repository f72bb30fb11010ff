package jsonb

import "golang.org/x/sys/cpu"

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
