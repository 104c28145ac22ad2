//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// func judgeAVX2(b *block, n int) (kept int)
//
//	SI, CX    the current candidate, and the end of the candidates
//	DI, R13   candidates, outcomes
//	DX        how many are kept
//	R8, R9    the boxes before and after
//	R10, R11  the movers before and after
//	R12       b
//	AX, BX    twice the box, twice the mover
//	Y0, Y1    the box and the mover: rounded, before and after
//	Y2, Y3    scratch
//	Y4, Y5    spares; and 0, ones, 0, ones
TEXT ·judgeAVX2(SB), NOSPLIT, $0-24
	MOVQ         b+0(FP), R12
	MOVQ         n+8(FP), CX
	LEAQ         block_candidates(R12), DI
	LEAQ         block_outcomes(R12), R13
	MOVQ         (block_lookup+lookup_before)(R12), R8
	MOVQ         (block_lookup+lookup_after)(R12), R9
	MOVQ         block_moversBefore(R12), R10
	MOVQ         block_moversAfter(R12), R11
	VPBROADCASTQ block_spares(R12), Y4
	VPBROADCASTQ block_ones(R12), Y5
	VPSLLDQ      $8, Y5, Y5
	MOVQ         DI, SI
	LEAQ         (DI)(CX*8), CX
	XORL         DX, DX

	PCALIGN $64
candidate:
	MOVL        (SI), AX
	MOVL        4(SI), BX
	ADDQ        AX, AX
	ADDQ        BX, BX
	VMOVDQU     (R8)(AX*8), X0
	VINSERTI128 $1, (R9)(AX*8), Y0, Y0
	VMOVDQU     (R10)(BX*8), X1
	VINSERTI128 $1, (R11)(BX*8), Y1, Y1

	// Each high corner less the other low corner: as it is, and less one step.
	VPUNPCKHQDQ Y0, Y0, Y2
	VPUNPCKLQDQ Y1, Y1, Y3
	VPSUBQ      Y3, Y2, Y2
	VPUNPCKHQDQ Y1, Y1, Y1
	VPUNPCKLQDQ Y0, Y0, Y0
	VPSUBQ      Y0, Y1, Y3
	VPSUBQ      Y5, Y2, Y2
	VPSUBQ      Y5, Y3, Y3
	VPAND       Y3, Y2, Y2
	VPAND       Y4, Y2, Y2
	VPCMPEQQ    Y4, Y2, Y2
	VMOVMSKPD   Y2, AX

	MOVBLZX block_byTests(R12)(AX*1), AX
	MOVQ    (SI), BX
	MOVQ    BX, (DI)(DX*8)
	MOVB    AX, (R13)(DX*1)
	NEGL    AX                            // carries unless the outcome is 0
	ADCQ    $0, DX
	ADDQ    $8, SI
	CMPQ    SI, CX
	JCS     candidate

	MOVQ DX, kept+16(FP)
	VZEROUPPER
	RET
