package jsonb

import "golang.org/x/sys/cpu"

var useAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasPCLMULQDQ

func scanBlocks(s *scanner, text *byte, blocks []block) {
	if useAVX2 {
		scanAVX2(s, text, blocks)
	} else {
		scanPortable(s, text, blocks)
	}
}

// scanAVX2 is [scanPortable] in vector instructions. blocks must not be empty.
//
//go:noescape
func scanAVX2(s *scanner, text *byte, blocks []block)
