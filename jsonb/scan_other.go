//go:build !amd64

package jsonb

import "unicode/utf8"

func scanBlocks(s *scanner, text *byte, blocks []block) { scanPortable(s, text, blocks) }

func validUTF8(text string) bool { return utf8.ValidString(text) }
