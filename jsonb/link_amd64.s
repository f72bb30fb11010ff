#include "textflag.h"
#include "go_asm.h"

// linkAVX2 takes the steps of linker.matchBrackets and linker.checkKeys in link.go, and
// clears from each block's words those that are true, false or null.
//
//	DI  the linker        R8   the containers     R11  the top of the stack
//	DX  the block         R9   the depth          R12  inObject
//	SI  the block's text  R10  count              R13  the bits still to visit
//	BX  its offset                                R14  faults
//
// func linkAVX2(l *linker, blocks []block, base int, containers *container, separators *byte) bool
TEXT ·linkAVX2(SB), NOSPLIT, $16-57
	MOVQ  l+0(FP), DI
	MOVQ  blocks_base+8(FP), DX
	MOVQ  blocks_len+16(FP), AX
	IMULQ $block__size, AX
	ADDQ  DX, AX
	MOVQ  AX, end-8(SP)
	MOVQ  base+32(FP), BX
	MOVQ  (linker_source+source_base)(DI), SI
	ADDQ  BX, SI
	MOVQ  (linker_source+source_size)(DI), AX
	SUBQ  $8, AX
	MOVQ  AX, lastWord-16(SP)
	MOVQ  containers+40(FP), R8
	MOVQ  linker_depth(DI), R9
	MOVL  linker_count(DI), R10
	MOVL  linker_stack(DI)(R9*4), R11
	XORL  R14, R14

block:
	MOVQ  block_brackets(DX), R13
	MOVQ  block_leads(DX), AX
	ORQ   block_colons(DX), AX
	ORQ   R13, AX
	MOVQ  separators+48(FP), CX
	MOVQ  BX, R12
	SHRQ  $3, R12
	MOVQ  AX, (CX)(R12*1)
	BTL   $0, R11
	SBBQ  R12, R12
	TESTQ R13, R13
	JZ    keys

bracket:
	TZCNTQ  R13, AX
	MOVBLZX (SI)(AX*1), CX
	ADDL    BX, AX
	MOVL    R11, R15
	SHRL    $1, R15
	MOVL    AX, container_close(R8)(R15*8)
	MOVL    R10, container_next(R8)(R15*8)
	MOVL    R10, AX
	BTL     $5, CX
	ADCL    AX, AX             // count<<1 | isBrace
	MOVL    AX, (linker_stack+4)(DI)(R9*4)
	SHRL    $1, CX
	ANDL    $1, CX             // opens
	XORL    R11, AX
	ANDNL   AX, CX, AX
	ANDL    $1, AX
	ORQ     AX, R14
	ADDL    CX, R10
	LEAQ    -1(R9)(CX*2), R9
	CMPQ    R9, $const_MaxDepth
	JA      refuse
	MOVL    R11, AX
	MOVL    linker_stack(DI)(R9*4), R11
	XORL    R11, AX
	ANDL    $1, AX
	BLSIQ   R13, CX
	IMULQ   CX, AX
	NEGQ    AX
	XORQ    AX, R12
	BLSRQ   R13, R13
	JNZ     bracket

keys:
	ANDQ  block_leads(DX), R12
	MOVQ  block_passable(DX), CX
	LEAQ  (CX)(R12*1), R13
	BTQ   $0, linker_keyCarry(DI)
	ADCQ  R12, R13 // sum
	SBBQ  AX, AX
	MOVQ  AX, linker_keyCarry(DI)
	ORQ   block_emptyCloses(DX), CX
	ANDNQ R13, CX, CX
	XORQ  block_colons(DX), CX
	ORQ   CX, R14
	MOVQ  block_escapes(DX), AX
	ORQ   AX, linker_escapes(DI)
	ANDNQ AX, R13, AX
	ORQ   AX, linker_escapesInKeys(DI)

	MOVQ  block_words(DX), R13
	TESTQ R13, R13
	JZ    next
	XORL  R12, R12 // the words that are left for Go

word:
	TZCNTQ  R13, AX
	LEAQ    (BX)(AX*1), CX
	CMPQ    CX, lastWord-16(SP)
	JG      leave
	MOVQ    linker_delimiters(DI), R15
	MOVBLZX -1(SI)(AX*1), CX
	CMPB    (R15)(CX*1), $0
	JEQ     leave
	MOVQ    (SI)(AX*1), AX
	MOVL    AX, CX
	ANDL    $0x18, CX
	SHLL    $1, CX // the place of its entry in literals
	ADDQ    linker_literals(DI), CX
	XORQ    literal_spelling(CX), AX
	MOVQ    literal_size(CX), CX
	SHLL    $3, CX
	RORQ    CX, AX // the byte after it comes first, and what should be zero last
	NEGL    CX
	SHRXQ   CX, AX, CX
	TESTQ   CX, CX
	JNZ     leave
	MOVBLZX AX, AX
	CMPB    (R15)(AX*1), $0
	JEQ     leave

nextWord:
	BLSRQ R13, R13
	JNZ   word
	MOVQ  R12, block_words(DX)
	ORQ   R12, linker_words(DI)

next:
	ADDQ $64, SI
	ADDQ $64, BX
	ADDQ $block__size, DX
	CMPQ DX, end-8(SP)
	JB   block

	MOVQ  R9, linker_depth(DI)
	MOVL  R10, linker_count(DI)
	TESTQ R14, R14
	SETEQ ret+56(FP)
	RET

leave:
	BLSIQ R13, AX
	ORQ   AX, R12
	JMP   nextWord

refuse:
	MOVB $0, ret+56(FP)
	RET
