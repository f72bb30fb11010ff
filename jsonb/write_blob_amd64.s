#include "textflag.h"
#include "go_asm.h"

#define SPLAT(value, x, y) \
	MOVL         $value, AX \
	VMOVD        AX, x      \
	VPBROADCASTB x, y

// plainElementsAVX2 is plainElementsPortable in write_blob.go, 32 bytes at a time.
// A tag here is one more than the type in the header.
//
//	SI  the blob     R8   the element's header   BX   its payload    CX  the payload's size
//	DI  the output   R9   the furthest safe end  R13  its end        DX  the run
//	                 R10  the output's length    R11  the separator  R12 the furthest safe length
//
// func plainElementsAVX2(w *blobWriter, r *run) (done bool)
TEXT ·plainElementsAVX2(SB), NOSPLIT, $0-17
	MOVQ    w+0(FP), AX
	MOVQ    r+8(FP), DX
	MOVQ    (blobWriter_blob+source_base)(AX), SI
	MOVQ    (blobWriter_blob+source_size)(AX), R9
	SUBQ    $32, R9
	CMPQ    R9, run_limit(DX)
	CMOVQGT run_limit(DX), R9
	MOVQ    blobWriter_out(AX), DI
	MOVQ    (blobWriter_out+8)(AX), R10
	MOVQ    (blobWriter_out+16)(AX), R12
	SUBQ    $const_spare, R12
	MOVQ    run_at(DX), R8
	MOVQ    run_separator(DX), R11
	SPLAT(0x22, X8, Y8)
	SPLAT(0x5c, X9, Y9)
	SPLAT(0x20, X10, Y10)
	SPLAT(0x46, X11, Y11) // makes the digits the ten greatest signed bytes
	SPLAT(0x76, X12, Y12)
	JMP     element

written:
	MOVB R11, (DI)(R10*1)
	INCQ R10
	XORQ run_flip(DX), R11
	MOVQ R13, R8

element:
	CMPQ    R8, R9
	JGE     outOfReach
	MOVBLZX (SI)(R8*1), AX
	LEAQ    1(R8), BX
	MOVL    AX, CX
	SHRL    $4, CX
	ANDL    $15, AX
	CMPL    CX, $(const_largestInlineSize+1)
	JB      sized
	JA      stop
	MOVBLZX (SI)(BX*1), CX
	INCQ    BX

sized:
	LEAQ    (BX)(CX*1), R13
	CMPQ    R13, R9
	JG      outOfReach
	LEAQ    (R10)(CX*1), R14
	CMPQ    R14, R12
	JG      stop
	VMOVDQU (SI)(BX*1), Y0
	CMPL    AX, $(const_tagBlobText-1)
	JNE     notText

	MOVB $'"', (DI)(R10*1)
	XORL R14, R14 // bytes of the string done

vector:
	LEAQ      (R10)(R14*1), AX
	VMOVDQU   Y0, 1(DI)(AX*1)
	VPCMPEQB  Y8, Y0, Y1
	VPCMPEQB  Y9, Y0, Y2
	VPCMPGTB  Y0, Y10, Y3 // control characters, and all outside ASCII
	VPOR      Y1, Y2, Y1
	VPOR      Y1, Y3, Y1
	VPMOVMSKB Y1, AX
	MOVL      CX, R15
	SUBL      R14, R15
	BZHIL     R15, AX, AX
	JNZ       special

plain:
	CMPL    R15, $32
	JBE     copied
	ADDL    $32, R14
	LEAQ    (BX)(R14*1), AX
	VMOVDQU (SI)(AX*1), Y0
	JMP     vector

special:
	VPMOVMSKB Y0, R15
	ANDNL     AX, R15, AX
	JNZ       stop
	MOVQ      w+0(FP), AX
	ORQ       $0x80, blobWriter_bytesSeen(AX)
	MOVL      CX, R15
	SUBL      R14, R15
	JMP       plain

copied:
	LEAQ 2(R10)(CX*1), R10
	MOVB $'"', -1(DI)(R10*1)
	CMPL R11, $':'
	JNE  written

	// source.keyHash, then keyFilter.add.
	LEAQ    -8(R13), AX
	CMPQ    AX, BX
	CMOVQLT BX, AX
	MOVQ    (SI)(AX*1), AX
	MOVL    $8, R14
	CMPL    CX, R14
	CMOVLLT CX, R14
	SHLL    $3, R14
	BZHIQ   R14, AX, AX
	SHLL    $4, CX
	ADDQ    CX, AX
	MOVQ    $0x9E3779B97F4A7C15, CX
	IMULQ   CX, AX
	SHRQ    $40, AX
	MOVL    AX, CX
	SHRL    $18, CX
	MOVQ    (run_seen+keyFilter_count)(DX), BX
	CMPQ    BX, $64
	JAE     suspect
	MOVL    AX, (run_seen+keyFilter_prints)(DX)(BX*4)
	INCQ    (run_seen+keyFilter_count)(DX)
	MOVQ    (run_seen+keyFilter_bloom)(DX), R14
	BTSQ    CX, R14
	MOVQ    R14, (run_seen+keyFilter_bloom)(DX)
	JCC     written

compare:
	DECQ BX
	JS   written
	CMPL AX, (run_seen+keyFilter_prints)(DX)(BX*4)
	JNE  compare

suspect:
	MOVB $1, run_suspect(DX)
	JMP  written

notText:
	CMPL R11, $':'
	JEQ  stop
	CMPL AX, $(const_tagFalse-1)
	JBE  literal
	CMPL AX, $(const_tagBlobInt-1)
	JEQ  number
	CMPL AX, $(const_tagBlobFloat-1)
	JNE  stop

number:
	CMPL      CX, $32
	JA        stop
	VMOVDQU   Y0, (DI)(R10*1)
	VPADDB    Y11, Y0, Y0
	VPCMPGTB  Y0, Y12, Y0
	VPMOVMSKB Y0, AX
	BZHIL     CX, AX, AX // the bytes that are no digits
	CMPB      (SI)(BX*1), $'-'
	JNE       magnitude
	INCQ      BX
	DECL      CX
	SHRL      $1, AX

magnitude:
	TESTL  CX, CX
	JLE    stop
	MOVL   CX, R15 // the digits before any point
	TESTL  AX, AX
	JZ     whole
	TZCNTL AX, R15
	JZ     stop    // it starts with one
	BLSRL  AX, AX
	JNZ    stop    // there are two
	LEAQ   (BX)(R15*1), AX
	CMPB   (SI)(AX*1), $'.'
	JNE    stop
	DECL   CX
	CMPL   CX, R15
	JEQ    stop    // it ends with one

whole:
	CMPB (SI)(BX*1), $'0'
	JNE  valid
	CMPL R15, $1
	JNE  stop

valid:
	MOVQ R14, R10
	JMP  written

literal:
	TESTL   CX, CX
	JNZ     stop
	MOVQ    $0x6c6c756e, CX   // null
	MOVQ    $0x65757274, BX   // true
	MOVQ    $0x65736c6166, R14 // false
	CMPL    AX, $(const_tagTrue-1)
	CMOVQEQ BX, CX
	CMOVQHI R14, CX
	MOVQ    CX, (DI)(R10*1)
	SHRL    $1, AX
	LEAQ    4(R10)(AX*1), R10
	JMP     written

outOfReach:
	CMPQ  R9, run_limit(DX)
	SETEQ done+16(FP)
	JMP   save

stop:
	MOVB $1, done+16(FP)

save:
	MOVQ w+0(FP), AX
	MOVQ R10, (blobWriter_out+8)(AX)
	MOVQ R8, run_at(DX)
	MOVQ R11, run_separator(DX)
	VZEROUPPER
	RET
