#include "textflag.h"
#include "go_asm.h"

// The steps and their names are those of scanPortable in scan.go.

#define REPEAT(name, word) \
	DATA name+0(SB)/8, $word  \
	DATA name+8(SB)/8, $word  \
	DATA name+16(SB)/8, $word \
	DATA name+24(SB)/8, $word \
	GLOBL name(SB), RODATA|NOPTR, $32

REPEAT(quote<>, 0x2222222222222222)
REPEAT(backslash<>, 0x5c5c5c5c5c5c5c5c)
REPEAT(comma<>, 0x2c2c2c2c2c2c2c2c)
REPEAT(colon<>, 0x3a3a3a3a3a3a3a3a)
REPEAT(dot<>, 0x2e2e2e2e2e2e2e2e)
REPEAT(zero<>, 0x3030303030303030)
REPEAT(openBrace<>, 0x7b7b7b7b7b7b7b7b)
REPEAT(closeBrace<>, 0x7d7d7d7d7d7d7d7d)
REPEAT(braceBit<>, 0x2020202020202020)    // turns [ ] into { }
REPEAT(controlBias<>, 0x6060606060606060) // leaves only control characters below 0x80
REPEAT(digitBias<>, 0x4646464646464646)   // makes the digits the ten greatest signed bytes
REPEAT(belowDigits<>, 0x7575757575757575)

// Indexed by a byte's low four bits; only white space finds itself.
DATA spaceTable<>+0(SB)/8, $0xffffffffffffff20
DATA spaceTable<>+8(SB)/8, $0xffff0dffff0a09ff
GLOBL spaceTable<>(SB), RODATA|NOPTR, $16

// GATHER collects the top bits of Y2 and Y3.
#define GATHER(into) \
	VPMOVMSKB Y2, into \
	VPMOVMSKB Y3, AX   \
	SHLQ      $32, AX  \
	ORQ       AX, into

#define EQUAL(low, high, constant, into) \
	VPCMPEQB constant, low, Y2  \
	VPCMPEQB constant, high, Y3 \
	GATHER(into)

// CARRYADD adds to sum, with a carry that passes from block to block.
#define CARRYADD(addend, sum, carry) \
	BTQ  $0, carry(DI) \
	ADCQ addend, sum   \
	SBBQ AX, AX        \
	MOVQ AX, carry(DI)

// ANDNQ x, y, z sets z to x &^ y. R14 collects the faults.
//
// func scanAVX2(s *scanner, text *byte, blocks []block)
TEXT ·scanAVX2(SB), NOSPLIT, $8-40
	MOVQ s+0(FP), DI
	MOVQ text+8(FP), SI
	MOVQ blocks_base+16(FP), DX
	MOVQ blocks_len+24(FP), AX
	SHLQ $6, AX
	ADDQ SI, AX
	MOVQ AX, end-8(SP)
	MOVQ scanner_faults(DI), R14

	VPXOR          Y6, Y6, Y6 // every byte, ORed together
	VPCMPEQB       X7, X7, X7 // multiplying by all ones, without carries, is a prefix XOR
	VBROADCASTI128 spaceTable<>(SB), Y8
	VMOVDQU        quote<>(SB), Y9
	VMOVDQU        backslash<>(SB), Y10
	VMOVDQU        comma<>(SB), Y11
	VMOVDQU        colon<>(SB), Y12
	VMOVDQU        braceBit<>(SB), Y13
	VMOVDQU        openBrace<>(SB), Y14
	VMOVDQU        closeBrace<>(SB), Y15

block:
	VMOVDQU (SI), Y0
	VMOVDQU 32(SI), Y1
	VPOR    Y0, Y1, Y2
	VPOR    Y2, Y6, Y6

	EQUAL(Y0, Y1, Y10, R8) // backslashes
	MOVQ scanner_escape(DI), R9
	MOVQ R9, AX
	ORQ  R8, AX
	JNZ  escapes

strings:
	MOVQ R9, block_escapes(DX)
	EQUAL(Y0, Y1, Y9, R8)
	ANDNQ      R8, R9, R8               // quotes
	VMOVQ      R8, X4
	VPCLMULQDQ $0, X7, X4, X4
	VMOVQ      X4, R9
	XORQ       scanner_inString(DI), R9 // inString
	MOVQ       R9, AX
	SARQ       $63, AX
	MOVQ       AX, scanner_inString(DI)
	VPADDUSB   controlBias<>(SB), Y0, Y2
	VPADDUSB   controlBias<>(SB), Y1, Y3
	GATHER(CX)
	ANDNQ      R9, CX, CX
	ORQ        CX, R14
	MOVQ       R8, R10
	ORQ        R9, R10                  // strings
	ANDQ       R9, R8                   // opening quotes

	VPSHUFB  Y0, Y8, Y2
	VPSHUFB  Y1, Y8, Y3
	VPCMPEQB Y0, Y2, Y2
	VPCMPEQB Y1, Y3, Y3
	GATHER(R9)
	ANDNQ    R9, R10, R9   // spaces
	ORQ      R9, scanner_spaces(DI)
	VPOR     Y13, Y0, Y4
	VPOR     Y13, Y1, Y5
	EQUAL(Y4, Y5, Y14, R11)
	ANDNQ    R11, R10, R11 // opens
	EQUAL(Y4, Y5, Y15, R12)
	ANDNQ    R12, R10, R12 // closes
	EQUAL(Y0, Y1, Y11, R13)
	ANDNQ    R13, R10, R13 // commas
	EQUAL(Y0, Y1, Y12, BX)
	ANDNQ    BX, R10, BX   // colons
	MOVQ     BX, block_colons(DX)
	LEAQ     (R11)(R13*1), CX
	MOVQ     CX, block_leads(DX)
	LEAQ     (R11)(R12*1), CX
	MOVQ     CX, block_brackets(DX)
	ORQ      BX, R13       // joints
	ORQ      R9, R10
	MOVQ     R10, block_passable(DX)

	ORQ   CX, R10
	ORQ   R13, R10
	NOTQ  R10         // scalars
	MOVQ  R10, BX
	CARRYADD(BX, BX, scanner_scalar)
	ANDNQ R10, BX, BX // scalarStarts
	ORQ   BX, R8
	ORQ   R11, R8     // the start of every value
	ORQ   R13, R11
	LEAQ  (R11)(R9*1), CX
	CARRYADD(R11, CX, scanner_expectValue)
	ANDNQ R8, CX, R8
	ORQ   R8, R14
	MOVQ  CX, R8
	ANDQ  R13, R8
	ORQ   R8, R14
	ANDQ  R12, CX
	MOVQ  CX, block_emptyCloses(DX)
	ORQ   R13, R9
	CARRYADD(R13, R9, scanner_needValue)
	ANDQ  R12, R9
	ORQ   R9, R14

	VPADDB   digitBias<>(SB), Y0, Y2
	VPADDB   digitBias<>(SB), Y1, Y3
	VPCMPGTB belowDigits<>(SB), Y2, Y2
	VPCMPGTB belowDigits<>(SB), Y3, Y3
	GATHER(R8)
	ANDQ     R10, R8      // digits
	EQUAL(Y0, Y1, dot<>(SB), R9)
	ANDQ     R10, R9      // dots
	EQUAL(Y0, Y1, zero<>(SB), R11)
	ANDQ     BX, R11      // leading zeros
	ANDQ     R9, BX
	ORQ      BX, R14
	MOVQ     R9, CX
	CARRYADD(CX, CX, scanner_dot)
	ANDNQ    CX, R8, CX
	ORQ      CX, R14
	LEAQ     (R8)(R9*1), CX
	ANDNQ    R10, CX, R10 // letters
	CARRYADD(R9, CX, scanner_fraction)
	ANDQ     R9, CX
	ORQ      CX, R14
	CARRYADD(R11, R11, scanner_zero)
	ANDQ     R8, R11
	ORQ      R11, R14
	MOVQ     R10, CX
	CARRYADD(CX, CX, scanner_word)
	ANDNQ    R10, CX, CX
	MOVQ     CX, block_words(DX)

	ADDQ $block__size, DX
	ADDQ $64, SI
	CMPQ SI, end-8(SP)
	JB   block

	MOVQ      R14, scanner_faults(DI)
	VPMOVMSKB Y6, AX
	ORQ       AX, scanner_nonASCII(DI)
	VZEROUPPER
	RET

escapes:
	ANDQ  $1, R9
	ANDNQ R8, R9, R8
	LEAQ  (R9)(R8*2), R9 // following
	MOVQ  $0x5555555555555555, BX
	ANDNQ R8, BX, CX
	ANDNQ CX, R9, CX
	ADDQ  R8, CX         // evenRuns
	SBBQ  AX, AX
	MOVQ  AX, scanner_escape(DI)
	ADDQ  CX, CX
	XORQ  BX, CX
	ANDQ  CX, R9
	JMP   strings
