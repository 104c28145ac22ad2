//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "macros_amd64.h"

// ROUND turns four bounds into whole numbers, and adds them to their lane in words.
#define ROUND(bounds, half, words) \
	VSUBPD      Y4, bounds, bounds  \
	VMULPD      Y5, bounds, bounds  \
	VMAXPD      Y15, bounds, bounds \
	VMINPD      Y6, bounds, bounds  \
	VCVTTPD2DQY bounds, half        \
	VPMOVZXDQ   half, bounds        \
	VPSLLQ      X7, bounds, Y8      \
	VPOR        Y8, words, words

// STORE writes two keys at an offset from DI, from the low halves of Y10, Y11 and Y12.
#define STORE(offset) \
	VPUNPCKLQDQ X11, X10, X2                       \
	VPUNPCKHQDQ X11, X10, X3                       \
	VMOVDQU     X2, (offset)(DI)                   \
	VMOVQ       X12, (offset+Key_ID)(DI)           \
	VMOVDQU     X3, (offset+Key__size)(DI)         \
	VMOVHPD     X12, (offset+Key__size+Key_ID)(DI)

// func roundAVX2(keys []Key, bounds []float64, dims, first int, f *Frame)
//
// The number of keys is a multiple of 4.
//
//	DI, CX         the next four keys, and how many are left
//	SI             the first box's bounds in this dimension
//	DX, R8         the size of one box, and of three
//	R9, AX, BX     the frame, the axis, and the bytes of a box that are left
//	Y0, Y1         four lows, and their highs
//	Y4 to Y6, X7   the axis's origin, factor, last unit and shift
//	Y10 to Y12     the keys' low words, their high words, and their ids with their cells
//	Y13, Y14, Y15  the ids, their step, and zero
TEXT ·roundAVX2(SB), NOSPLIT, $0-72
	MOVQ         keys_base+0(FP), DI
	MOVQ         keys_len+8(FP), CX
	MOVQ         bounds_base+24(FP), SI
	MOVQ         dims+48(FP), DX
	MOVQ         f+64(FP), R9
	SHLQ         $4, DX
	LEAQ         (DX)(DX*2), R8
	VPBROADCASTQ first+56(FP), Y13
	VPMOVZXBQ    ·setBits+(8*15)(SB), Y14 // 0, 1, 2, 3
	VPADDQ       Y14, Y13, Y13
	MOVL         $4, AX
	VMOVQ        AX, X14
	VPBROADCASTQ X14, Y14
	VPXOR        Y15, Y15, Y15

four:
	VMOVDQU      Y15, Y10
	VPBROADCASTQ Frame_Guards(R9), Y11
	VMOVDQU      Y15, Y12
	LEAQ         Frame_Axes(R9), AX
	MOVQ         DX, BX

axis:
	PREFETCHT0   2048(SI)
	PREFETCHT0   2048(SI)(DX*2)
	VMOVUPD      (SI), X2
	VMOVUPD      (SI)(DX*1), X3
	VINSERTF128  $1, (SI)(DX*2), Y2, Y2
	VINSERTF128  $1, (SI)(R8*1), Y3, Y3
	VUNPCKLPD    Y3, Y2, Y0
	VUNPCKHPD    Y3, Y2, Y1
	VBROADCASTSD Axis_Units(AX), Y4
	VBROADCASTSD (Axis_Units+8)(AX), Y5
	VBROADCASTSD (Axis_Units+16)(AX), Y6
	VPINSRB      $0, Axis_Shift(AX), X15, X7
	ROUND(Y0, X0, Y10)
	ROUND(Y1, X1, Y11)
	VPBROADCASTQ Axis_Back(AX), Y4
	VPSUBD       Y4, Y0, Y0
	VPMAXSD      Y15, Y0, Y0
	VPBROADCASTQ Axis_Density(AX), Y4
	VPBROADCASTQ Axis_Stride(AX), Y5
	VPMULUDQ     Y4, Y0, Y0
	VPSRLQ       $32, Y0, Y0
	VPMULUDQ     Y5, Y0, Y0
	VPADDQ       Y0, Y12, Y12
	ADDQ         $16, SI
	ADDQ         $Axis__size, AX
	SUBQ         $16, BX
	JNZ          axis

	VPSLLQ       $32, Y12, Y12
	VPOR         Y13, Y12, Y12
	STORE(0)
	VEXTRACTI128 $1, Y10, X10
	VEXTRACTI128 $1, Y11, X11
	VEXTRACTI128 $1, Y12, X12
	STORE(2*Key__size)
	VPADDQ       Y14, Y13, Y13
	ADDQ         R8, SI
	ADDQ         $(4*Key__size), DI
	SUBQ         $4, CX
	JNZ          four
	VZEROUPPER
	RET

// SPAN moves R8 to the first cell along an axis in which a piece that
// overlaps the query may start, and sets DX to the number of further ones.
#define SPAN(axis) \
	MOVWLZX (axis+Axis_Shift)(BX), CX   \
	BEXTRQ  CX, Key_Low(SI), AX         \
	BEXTRQ  CX, Key_High(SI), DX        \
	XORL    CX, CX                      \
	SUBQ    (axis+Axis_Reach)(BX), AX   \
	CMOVQLT CX, AX                      \
	IMULQ   (axis+Axis_Density)(BX), AX \
	IMULQ   (axis+Axis_Density)(BX), DX \
	SHRQ    $32, AX                     \
	SHRQ    $32, DX                     \
	SUBQ    AX, DX                      \
	IMULQ   (axis+Axis_Stride)(BX), AX  \
	LEAQ    (R8)(AX*4), R8

// NEXT goes on to the cell that follows from along an axis, if any is left.
#define NEXT(axis, from, left, label) \
	IMUL3Q $4, (axis+Axis_Stride)(BX), AX \
	ADDQ   from, AX                       \
	MOVQ   AX, R8                         \
	DECQ   left                           \
	JGE    label

// FETCH prefetches the first eight keys of a cell. It overwrites the cell.
#define FETCH(cell) \
	MOVL       (R8)(cell*4), cell \
	PREFETCHT0 (R9)(cell*8)       \
	PREFETCHT0 56(R9)(cell*8)     \
	PREFETCHT0 (R10)(cell*8)      \
	PREFETCHT0 56(R10)(cell*8)    \
	PREFETCHT0 (R11)(cell*4)

// FOUR tests four keys, at an offset from key BX, and sets a bit of may for each that
// may overlap the query. If one only touches it, FOUR sets a guard in Y9.
#define FOUR(offset, may) \
	VMOVDQU   offset(R9)(BX*8), Y5      \
	VPADDQ    offset(R10)(BX*8), Y2, Y6 \
	VPANDN    Y5, Y0, Y7                \
	VPSUBQ    Y7, Y4, Y8                \
	VPSUBQ    Y7, Y3, Y7                \
	VPANDN    Y5, Y8, Y8                \
	VPANDN    Y0, Y8, Y8                \
	VPAND     Y6, Y7, Y5                \
	VPAND     Y8, Y5, Y5                \
	VPCMPEQQ  Y0, Y5, Y5                \
	VMOVMSKPD Y5, may                   \
	VPSUBQ    Y1, Y6, Y6                \
	VPSUBQ    Y1, Y7, Y7                \
	VPAND     Y6, Y7, Y6                \
	VPANDN    Y5, Y6, Y6                \
	VPOR      Y6, Y9, Y9

// func probeAVX2(out []int32, n int, counts []int32, queries []Key, index *Index, spans []Span, limit int) (end, done int)
//
//	DI, R12       out and n; end holds n as it was before the query
//	SI            the query
//	R9, R10, R11  the index's lows, highs and ids
//	R8, R13       the start of the run's first cell, and the number of its cells
//	BX, CX        the next key of the run, and how many are left; BX is the index between runs
//	R14           setBits
//	R15           the tests that the query may still take
//	Y0, Y1        guards and ones
//	Y2, Y3, Y4    minus the query's low, its high, and its low with the guards set
//	Y9            the doubts
//	AX, DX        temporary, as are Y5 to Y8
//
// The runs are rows along x. Rows make planes along y, planes make spaces along z, and the fourth axis has spaces.
TEXT ·probeAVX2(SB), NOSPLIT, $64-136
	MOVQ         out_base+0(FP), DI
	MOVQ         n+24(FP), R12
	MOVQ         queries_base+56(FP), SI
	MOVQ         index+80(FP), BX
	MOVQ         Index_Low(BX), R9
	MOVQ         Index_High(BX), R10
	MOVQ         Index_ID(BX), R11
	LEAQ         ·setBits(SB), R14
	VPBROADCASTQ Frame_Guards(BX), Y0
	VPBROADCASTQ Frame_Ones(BX), Y1
	VPXOR        Y9, Y9, Y9
	MOVQ         Index_Starts(BX), R8
	MOVQ         (Index_Starts+8)(BX), AX
	LEAQ         -8(R8)(AX*4), R8
	MOVQ         R8, last-64(SP)
	MOVQ         R12, end+120(FP)
	MOVQ         $0, done+128(FP)

	// A query's loads wait for one another, so those of later queries are begun: for the fourth from here
	// the starts of its first two rows, and for the second their keys. The next bucket's queries lie further on.
query:
	MOVQ       done+128(FP), AX
	ADDQ       $4, AX
	CMPQ       AX, queries_len+64(FP)
	JGE        fetched
	MOVQ       Index_Starts(BX), R8
	MOVQ       (Axis__size+Axis_Stride)(BX), DX
	MOVL       (4*Key__size+Key_Cell)(SI), AX
	PREFETCHT0 (R8)(AX*4)
	ADDQ       DX, AX
	PREFETCHT0 (R8)(AX*4)
	MOVL       (2*Key__size+Key_Cell)(SI), AX
	ADDQ       AX, DX
	CMPQ       DX, (Index_Starts+8)(BX)
	CMOVQGE    AX, DX
	FETCH(AX)
	FETCH(DX)

fetched:
	PREFETCHT1   2048(SI)
	MOVL         Key_ID(SI), AX
	IMULQ        $Span__size, AX
	ADDQ         spans_base+88(FP), AX
	CMPQ         spans_len+96(FP), $0
	CMOVQEQ      DI, AX
	PREFETCH_TO_WRITE
	MOVQ         out_len+8(FP), R15
	SUBQ         R12, R15
	CMPQ         R15, limit+112(FP)
	CMOVQGT      limit+112(FP), R15
	VPBROADCASTQ Key_Low(SI), Y2
	VPBROADCASTQ Key_High(SI), Y3
	VPOR         Y0, Y2, Y4
	VPSUBQ       Y4, Y0, Y2
	MOVQ         Index_Starts(BX), R8
	SPAN(0)
	LEAQ         1(DX), R13
	SPAN(Axis__size)
	MOVQ         DX, rowsLeft-32(SP)
	CMPQ         (2*Axis__size+Axis_Stride)(BX), $0
	JEQ          run
	MOVQ         DX, rows-8(SP)
	SPAN(2*Axis__size)
	MOVQ         DX, planes-40(SP)
	SPAN(3*Axis__size)
	MOVQ         DX, spacesLeft-48(SP)

space:
	MOVQ R8, firstPlane-56(SP)
	MOVQ planes-40(SP), DX
	MOVQ DX, planesLeft-16(SP)

plane:
	MOVQ R8, firstRow-24(SP)
	MOVQ rows-8(SP), DX
	MOVQ DX, rowsLeft-32(SP)

run:
	MOVL (R8), BX
	MOVL (R8)(R13*4), CX
	SUBL BX, CX
	LEAQ const_RunCost(CX), AX
	SUBQ AX, R15
	JLT  stop

eight:
	FOUR(0, AX)
	FOUR(32, DX)
	SHLL      $4, DX
	ORL       DX, AX
	MOVL      $8, DX
	CMPL      CX, DX
	CMOVLLT   CX, DX
	BZHIL     DX, AX, AX
	VPMOVZXBD (R14)(AX*8), Y5
	VPERMD    (R11)(BX*4), Y5, Y5
	VMOVDQU   Y5, (DI)(R12*4)
	POPCNTL   AX, AX
	ADDQ      AX, R12
	ADDL      $8, BX
	SUBL      $8, CX
	JGT       eight

	MOVQ index+80(FP), BX
	NEXT(Axis__size, R8, rowsLeft-32(SP), run)
	CMPQ (2*Axis__size+Axis_Stride)(BX), $0
	JEQ  outside
	NEXT(2*Axis__size, firstRow-24(SP), planesLeft-16(SP), plane)
	NEXT(3*Axis__size, firstPlane-56(SP), spacesLeft-48(SP), space)

	// One more run is the cell outside the grid, unless it is empty or has just been done.
outside:
	MOVQ last-64(SP), R8
	MOVL (R8), AX
	CMPL AX, 4(R8)
	JEQ  finish
	MOVL $1, R13
	CMPQ rowsLeft-32(SP), $-1
	JEQ  run

finish:
	VPTEST Y0, Y9
	JNZ    stop
	MOVQ   R12, CX
	SUBQ   end+120(FP), CX
	MOVQ   R12, end+120(FP)
	MOVQ   counts_base+32(FP), DX
	MOVQ   done+128(FP), AX
	MOVL   CX, (DX)(AX*4)
	ADDQ   $Key__size, SI
	INCQ   AX
	MOVQ   AX, done+128(FP)
	CMPQ   AX, queries_len+64(FP)
	JLT    query

stop:
	VZEROUPPER
	RET
