#include "textflag.h"
#include "go_asm.h"

// These read a run of integers as Iterator.textIntegers and blobIntegers do, but leave
// to them any that is negative, has 16 digits, or ends in the source's first 16 bytes.
//
//	SI  the source    BX  the element    DX  its end    DI  the next integer's place    R10  the end of those

// Sixteen bytes from offset n are a mask of the last n.
DATA lastBytes<>+16(SB)/8, $-1
DATA lastBytes<>+24(SB)/8, $-1
GLOBL lastBytes<>(SB), RODATA|NOPTR, $32

#define SPLAT(value, x) \
	MOVL         $value, AX \
	VMOVD        AX, x      \
	VPBROADCASTD x, x

#define BEGIN \
	LEAQ lastBytes<>(SB), R12 \
	SPLAT(0x30303030, X8)     \
	SPLAT(0x76767676, X9)     \
	SPLAT(0x010a010a, X10)    \
	SPLAT(0x00010064, X11)    \
	SPLAT(0x00012710, X12)    \
	MOVQ it+0(FP), R13        \
	MOVQ Iterator_doc(R13), R14 \
	MOVQ (Document_source+source_base)(R14), SI \
	MOVQ Iterator_at(R13), BX  \
	MOVQ Iterator_end(R13), R9 \
	MOVQ dst_base+8(FP), DI    \
	MOVQ dst_len+16(FP), R10   \
	LEAQ (DI)(R10*8), R10

// DIGITS leaves in X0 the 16 bytes before the end as digit values, and in CX how many at their end are digits.
#define DIGITS \
	VPXOR     -16(SI)(DX*1), X8, X0 \
	VPADDUSB  X9, X0, X1            \
	VPMOVMSKB X1, CX                \
	SHLL      $16, CX               \
	LZCNTL    CX, CX

// STORE adds up those digits: pairs, pairs of pairs, eights, then the halves.
#define STORE \
	VPAND      (R12)(CX*1), X0, X0 \
	VPMADDUBSW X10, X0, X0         \
	VPMADDWD   X11, X0, X0         \
	VPACKUSDW  X0, X0, X0          \
	VPMADDWD   X12, X0, X0         \
	VMOVQ      X0, AX              \
	MOVL       AX, CX              \
	SHRQ       $32, AX             \
	IMUL3Q     $100000000, CX, CX  \
	ADDQ       CX, AX              \
	MOVQ       AX, (DI)            \
	ADDQ       $8, DI

#define END \
	MOVQ BX, Iterator_at(R13) \
	SUBQ dst_base+8(FP), DI   \
	SHRQ $3, DI               \
	MOVQ DI, count+32(FP)     \
	RET

//	R14  the separators    R11  those still to come of a word of them    R8  the offset of its lowest bit
//
// func textIntegersAVX2(it *Iterator, dst []int64) (count int)
TEXT ·textIntegersAVX2(SB), NOSPLIT, $0-40
	BEGIN
	MOVQ  (Document_index+index_separators)(R14), R14
	MOVQ  BX, R8
	ANDQ  $~7, R8
	MOVQ  BX, AX
	SHRQ  $3, AX
	MOVL  BX, CX
	ANDL  $7, CX
	SHRXQ CX, (R14)(AX*1), R11
	SHLXQ CX, R11, R11

element:
	CMPQ DI, R10
	JAE  done
	CMPQ BX, R9
	JGE  done

separator:
	TZCNTQ R11, DX
	JCS    nextWord
	BLSRQ  R11, R11
	ADDQ   R8, DX
	CMPQ   DX, $16
	JLT    done
	DIGITS
	LEAL   -1(CX), AX
	CMPL   AX, $15
	JAE    done

	// The text is valid, so the digits are the whole element if space or a separator comes before them.
	MOVQ DX, AX
	SUBQ CX, AX
	CMPQ AX, BX
	JEQ  whole
	CMPB -1(SI)(AX*1), $' '
	JHI  done

whole:
	STORE
	LEAQ 1(DX), BX
	JMP  element

nextWord:
	ADDQ $64, R8
	MOVQ R8, AX
	SHRQ $3, AX
	MOVQ (R14)(AX*1), R11
	JMP  separator

done:
	END

// func blobIntegersAVX2(it *Iterator, dst []int64) (count int)
TEXT ·blobIntegersAVX2(SB), NOSPLIT, $0-40
	BEGIN

element:
	CMPQ    DI, R10
	JAE     done
	CMPQ    BX, R9
	JGE     done
	MOVBLZX (SI)(BX*1), R8
	RORB    $4, R8
	SUBL    $((const_tagBlobInt-1)<<4), R8 // the size, if it is an integer
	LEAL    -1(R8), AX
	CMPL    AX, $const_largestInlineSize
	JAE     done
	LEAQ    1(BX)(R8*1), DX
	CMPQ    DX, R9
	JGT     done
	CMPQ    DX, $16
	JLT     done
	DIGITS
	CMPL    CX, R8
	JLT     done
	CMPB    1(SI)(BX*1), $'0'
	JNE     whole
	CMPL    R8, $1
	JNE     done

whole:
	MOVL R8, CX
	STORE
	MOVQ DX, BX
	JMP  element

done:
	END
