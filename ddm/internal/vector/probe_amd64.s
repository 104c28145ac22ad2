//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// FOUR tests four keys, at an offset from key BX. It sets a bit of may for each
// that may overlap the query, and of sure for each whose bounds are strictly within reach.
#define FOUR(offset, may, sure) \
	VMOVDQU   offset(R9)(BX*8), Y5  \
	VMOVDQU   offset(R10)(BX*8), Y6 \
	VPANDN    Y5, Y0, Y7            \
	VPSUBQ    Y2, Y6, Y6            \
	VPSUBQ    Y7, Y4, Y8            \
	VPSUBQ    Y7, Y3, Y7            \
	VPANDN    Y5, Y8, Y8            \
	VPAND     Y6, Y7, Y5            \
	VPANDN    Y5, Y8, Y5            \
	VPSUBQ    Y1, Y6, Y6            \
	VPSUBQ    Y1, Y7, Y7            \
	VPAND     Y6, Y7, Y6            \
	VPAND     Y0, Y5, Y5            \
	VPAND     Y0, Y6, Y6            \
	VPCMPEQQ  Y0, Y5, Y5            \
	VPCMPEQQ  Y0, Y6, Y6            \
	VMOVMSKPD Y5, may               \
	VMOVMSKPD Y6, sure

// func probeAVX2(out []int32, n int, ends []int32, runs []Run, index, queries *Keys, guards, ones uint64) (end, done int)
//
//	DI, R12       out and n; end holds n as it was before the run
//	SI            the run
//	R9, R10, R11  the index's lows, highs and ids
//	BX, CX        the next key of the run, and how many are left
//	R14           setBits
//	Y0, Y1        guards and ones
//	Y2, Y3, Y4    the query's low, its high, and its low with the guards set
//	AX, DX        the keys that may match, and those that surely do
//	R8            the query
//	R13, R15      temporary, as are Y5 to Y8
TEXT ·probeAVX2(SB), NOSPLIT, $0-128
	MOVQ         out_base+0(FP), DI
	MOVQ         n+24(FP), R12
	MOVQ         runs_base+56(FP), SI
	MOVQ         index+80(FP), AX
	MOVQ         Keys_Low(AX), R9
	MOVQ         Keys_High(AX), R10
	MOVQ         Keys_ID(AX), R11
	LEAQ         ·setBits(SB), R14
	VPBROADCASTQ guards+96(FP), Y0
	VPBROADCASTQ ones+104(FP), Y1
	MOVQ         R12, end+112(FP)
	MOVQ         $0, done+120(FP)

run:
	MOVL         Run_From(SI), BX
	MOVL         Run_To(SI), CX
	MOVL         Run_Query(SI), R8
	SUBL         BX, CX
	MOVQ         queries+88(FP), AX
	MOVQ         Keys_Low(AX), DX
	MOVQ         Keys_High(AX), AX
	VPBROADCASTQ (DX)(R8*8), Y2
	VPBROADCASTQ (AX)(R8*8), Y3
	VPOR         Y0, Y2, Y4

eight:
	FOUR(0, AX, DX)
	FOUR(32, R13, R15)
	SHLL      $4, R13
	SHLL      $4, R15
	ORL       R13, AX
	ORL       R15, DX
	MOVL      $8, R13
	CMPL      CX, R13
	CMOVLLT   CX, R13
	BZHIL     R13, AX, AX
	ANDNL     AX, DX, DX
	JNZ       stop
	VPMOVZXBD (R14)(AX*8), Y5
	VPERMD    (R11)(BX*4), Y5, Y5
	VMOVDQU   Y5, (DI)(R12*4)
	POPCNTL   AX, AX
	ADDQ      AX, R12
	ADDL      $8, BX
	SUBL      $8, CX
	JGT       eight

	MOVQ ends_base+32(FP), AX
	MOVL R12, (AX)(R8*4)
	MOVQ R12, end+112(FP)
	ADDQ $Run__size, SI
	MOVQ done+120(FP), AX
	INCQ AX
	MOVQ AX, done+120(FP)
	CMPQ AX, runs_len+64(FP)
	JLT  run

stop:
	VZEROUPPER
	RET
