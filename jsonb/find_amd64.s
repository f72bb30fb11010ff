#include "textflag.h"
#include "go_asm.h"

// These take the steps of locateInTextPortable and locateInBlobPortable in find.go.
//
//	SI  the source             R13  the members so far    R15  the key being tried
//	R9  the object's end       R14  the member's tail     R12  the end of the keys

// TAIL loads the eight bytes before an offset, which may be near the start.
#define TAIL(end) \
	LEAQ    -8(end), R8      \
	MOVQ    R8, R11          \
	SARQ    $63, R11         \
	ANDNQ   R8, R11, R14     \
	ANDQ    R8, R11          \
	IMUL3L  $-8, R11, R11    \
	SHLXQ   R11, (SI)(R14*1), R14

// ENDSLIKE sets the zero flag if the tails agree.
#define ENDSLIKE \
	MOVQ  Key_tail(R15), R8 \
	XORQ  R14, R8           \
	TESTQ R8, Key_mask(R15)

// SAMEHEAD compares the rest of a long key, which ends at the given offset. It spoils R14 when it fails.
#define SAMEHEAD(end, again, same, different) \
	MOVQ (Key_text+8)(R15), R8 \
	CMPQ R8, $8                \
	JLE  same                  \
	LEAQ (SI)(end*1), R11      \
	SUBQ R8, R11               \
again:                         \
	SUBQ    $8, R8             \
	JLE     same               \
	CMPQ    R8, $8             \
	JGE     2(PC)              \
	MOVL    $8, R8             \
	MOVQ    Key_text(R15), R14 \
	MOVQ    -8(R14)(R8*1), R14 \
	CMPQ    R14, -8(R11)(R8*1) \
	JEQ     again              \
	JMP     different

// SEPARATOR moves an offset on to the first separator at or after it.
#define SEPARATOR(at, again) \
	SUBQ   $56, at            \
again:                        \
	ADDQ   $56, at            \
	MOVQ   at, CX             \
	SHRQ   $3, CX             \
	MOVL   at, R8             \
	ANDL   $7, R8             \
	SHRXQ  R8, (DI)(CX*1), CX \
	TZCNTQ CX, CX             \
	JCS    again              \
	ADDQ   CX, at

//	DI  the separators    BX  the brace or comma    AX  the colon    DX  the separator after it
//	R10 the rank          CX  the key's closing quote
//
// func locateInTextAVX2(d *Document, at, closing int, rank int64, keys *Key, count int, places *place) (members int)
TEXT ·locateInTextAVX2(SB), NOSPLIT, $0-64
	MOVQ  d+0(FP), AX
	MOVQ  (Document_source+source_base)(AX), SI
	MOVQ  (Document_index+index_separators)(AX), DI
	MOVQ  at+8(FP), BX
	MOVQ  closing+16(FP), R9
	MOVQ  rank+24(FP), R10
	MOVQ  count+40(FP), R12
	IMULQ $Key__size, R12
	ADDQ  keys+32(FP), R12
	XORL  R13, R13

member:
	// One load usually holds both separators, and then no branch depends on the member's length.
	MOVQ   BX, CX
	SHRQ   $3, CX
	MOVL   BX, AX
	ANDL   $7, AX
	INCL   AX
	SHRXQ  AX, (DI)(CX*1), AX
	BLSRQ  AX, DX
	JZ     far
	TZCNTQ AX, AX
	TZCNTQ DX, DX
	LEAQ   1(BX)(AX*1), AX
	LEAQ   1(BX)(DX*1), DX
	CMPQ   AX, R9
	JEQ    done

measured:
	LEAQ -1(AX), CX
	CMPB (SI)(CX*1), $'"'
	JNE  spaced

quoted:
	CMPQ CX, $8
	JLT  early
	MOVQ -8(SI)(CX*1), R14

first:
	MOVQ keys+32(FP), R15

key:
	ENDSLIKE
	JZ candidate

nextKey:
	ADDQ $Key__size, R15
	CMPQ R15, R12
	JB   key

value:
	INCQ    R13
	MOVQ    DX, BX
	CMPB    (SI)(DX*1), $','
	JEQ     member
	CMPQ    DX, R9
	JEQ     done
	MOVQ    d+0(FP), AX
	MOVQ    (Document_index+index_containers)(AX), AX
	MOVL    container_close(AX)(R10*8), BX
	MOVL    container_next(AX)(R10*8), R10

leap:
	INCQ BX
	CMPB (SI)(BX*1), $' '
	JLS  leap
	CMPQ BX, R9
	JNE  member

done:
	MOVQ R13, members+56(FP)
	RET

candidate:
	LEAQ -1(CX), R8
	SUBQ (Key_text+8)(R15), R8
	CMPQ R8, BX
	JLE  nextKey
	CMPB (SI)(R8*1), $'"'
	JNE  nextKey
	SAMEHEAD(CX, head, found, different)

found:
	SUBQ keys+32(FP), R15
	SHRQ $1, R15 // a place is half the size of a Key
	ADDQ places+48(FP), R15
	INCL AX
	MOVL AX, place_from(R15)
	MOVL DX, place_end(R15)
	MOVQ R10, place_rank(R15)
	JMP  value

different:
	MOVQ -8(SI)(CX*1), R14
	JMP  nextKey

spaced:
	DECQ CX
	CMPB (SI)(CX*1), $'"'
	JNE  spaced
	JMP  quoted

early:
	TAIL(CX)
	JMP first

far:
	LEAQ 1(BX), AX
	SEPARATOR(AX, toColon)
	CMPQ AX, R9
	JEQ  done
	LEAQ 1(AX), DX
	SEPARATOR(DX, toEnd)
	JMP  measured

//	BX  the key's header, then its payload    CX  its size    DX  the value's header
//
// func locateInBlobAVX2(blob unsafe.Pointer, at, limit int, keys *Key, count int, places *place) (members int)
TEXT ·locateInBlobAVX2(SB), NOSPLIT, $0-56
	MOVQ  blob+0(FP), SI
	MOVQ  at+8(FP), BX
	MOVQ  limit+16(FP), R9
	MOVQ  keys+24(FP), DI
	MOVQ  count+32(FP), R12
	IMULQ $Key__size, R12
	ADDQ  DI, R12
	XORL  R13, R13
	MOVL  $(1<<(const_tagBlobText-1)|1<<(const_tagBlobTextRaw-1)), R10
	JMP   passed

member:
	MOVBLZX (SI)(BX*1), AX
	MOVL    AX, CX
	SHRL    $4, CX
	ANDL    $15, AX
	BTL     AX, R10
	JCC     unusual
	CMPL    CX, $const_largestInlineSize
	JA      longKey

sized:
	LEAQ 1(BX)(CX*1), DX
	CMPQ DX, R9
	JGE  unusual
	CMPQ DX, $8
	JLT  early
	MOVQ -8(SI)(DX*1), R14

first:
	MOVQ DI, R15

key:
	ENDSLIKE
	JZ candidate

nextKey:
	ADDQ $Key__size, R15
	CMPQ R15, R12
	JB   key

value:
	// Whether a string's size fits in its header cannot be predicted, so both ends are worked out.
	INCQ    R13
	LEAQ    1(DX), CX
	CMPQ    CX, R9
	CMOVQEQ DX, CX
	MOVBLZX (SI)(DX*1), AX
	MOVBLZX (SI)(CX*1), CX
	SHRL    $4, AX
	LEAQ    1(DX)(AX*1), BX
	LEAQ    2(DX)(CX*1), CX
	CMPL    AX, $(const_largestInlineSize+1)
	CMOVQEQ CX, BX
	JA      longValue

passed:
	CMPQ BX, R9
	JLT  member
	JGT  unusual
	MOVQ R13, members+48(FP)
	RET

candidate:
	CMPQ CX, (Key_text+8)(R15)
	JNE  nextKey
	SAMEHEAD(DX, head, found, different)

found:
	SUBQ DI, R15
	SHRQ $1, R15
	ADDQ places+40(FP), R15
	MOVL DX, place_from(R15)
	JMP  value

different:
	MOVQ -8(SI)(DX*1), R14
	JMP  nextKey

early:
	TAIL(DX)
	JMP first

longKey:
	INCQ    BX
	CMPL    CX, $(const_largestInlineSize+1)
	JNE     unusual
	CMPQ    BX, R9
	JGE     unusual
	MOVBLZX (SI)(BX*1), CX
	JMP     sized

longValue:
	// Two bytes of size or four. Such a value is longer than the four that are read.
	LEAQ   5(DX), BX
	CMPQ   BX, R9
	JGT    unusual
	MOVL   1(SI)(DX*1), CX
	BSWAPL CX
	ADDQ   CX, BX
	CMPL   AX, $(const_largestInlineSize+3)
	JEQ    passed
	JA     unusual
	SHRL   $16, CX
	LEAQ   3(DX)(CX*1), BX
	JMP    passed

unusual:
	MOVQ $-1, members+48(FP)
	RET
