//go:build !purego

#include "textflag.h"

// func validBoundsAVX2(bounds []float64) bool
//
// The number of bounds is a multiple of 8.
//
//	SI, CX  the next bounds, and the number left
//	Y0      zero
//	Y1      not zero once a fault has been seen
//	Y2, Y3  four lows, and their highs
TEXT ·validBoundsAVX2(SB), NOSPLIT, $0-25
	MOVQ   bounds_base+0(FP), SI
	MOVQ   bounds_len+8(FP), CX
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	JMP    test

eight:
	PREFETCHT0 2048(SI)
	VMOVUPD   (SI), Y2
	VUNPCKHPD 32(SI), Y2, Y3
	VUNPCKLPD 32(SI), Y2, Y2
	VSUBPD    Y2, Y3, Y3
	VCMPPD    $0x19, Y0, Y3, Y3 // not greater or equal
	VORPD     Y3, Y1, Y1
	ADDQ      $64, SI

test:
	SUBQ   $8, CX
	JGE    eight
	VPTEST Y1, Y1
	SETEQ  ret+24(FP)
	VZEROUPPER
	RET
