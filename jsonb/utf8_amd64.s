#include "textflag.h"

#define SPLAT(value, x, y) \
	MOVL         $value, AX \
	VMOVD        AX, x      \
	VPBROADCASTB x, y

// func validUTF8AVX2(text *byte, size int, tables *[3][16]byte) bool
TEXT ·validUTF8AVX2(SB), NOSPLIT, $0-25
	MOVQ           text+0(FP), SI
	MOVQ           size+8(FP), CX
	MOVQ           tables+16(FP), DX
	VBROADCASTI128 (DX), Y8
	VBROADCASTI128 16(DX), Y9
	VBROADCASTI128 32(DX), Y10
	SPLAT(0x0f, X11, Y11)
	SPLAT(0x60, X12, Y12) // less this, only leads of three or four bytes keep their top bit
	SPLAT(0x70, X13, Y13) // and less this, only leads of four
	SPLAT(0x80, X14, Y14)
	VPXOR          Y1, Y1, Y1 // the vector before
	VPXOR          Y7, Y7, Y7 // faults

vector:
	VMOVDQU    (SI), Y0
	VPERM2I128 $0x21, Y0, Y1, Y1
	VPALIGNR   $15, Y1, Y0, Y2 // each byte's predecessor
	VPALIGNR   $14, Y1, Y0, Y3 // the byte before that
	VPALIGNR   $13, Y1, Y0, Y4 // and the one before that
	VMOVDQA    Y0, Y1

	VPSRLW  $4, Y2, Y5
	VPAND   Y11, Y5, Y5
	VPSHUFB Y5, Y8, Y5
	VPAND   Y11, Y2, Y2
	VPSHUFB Y2, Y9, Y2
	VPSRLW  $4, Y0, Y0
	VPAND   Y11, Y0, Y0
	VPSHUFB Y0, Y10, Y0
	VPAND   Y5, Y2, Y2
	VPAND   Y2, Y0, Y0

	// Two continuations in a row must occur exactly where a long lead calls for them.
	VPSUBUSB Y12, Y3, Y3
	VPSUBUSB Y13, Y4, Y4
	VPOR     Y3, Y4, Y3
	VPAND    Y14, Y3, Y3
	VPXOR    Y3, Y0, Y0
	VPOR     Y0, Y7, Y7

	ADDQ $32, SI
	SUBQ $32, CX
	JNZ  vector

	VPTEST Y7, Y7
	SETEQ  ret+24(FP)
	VZEROUPPER
	RET
