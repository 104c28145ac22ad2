//go:build !purego

#include "textflag.h"

// func lines(p unsafe.Pointer, bytes uintptr)
//
// With the last byte apart, the loop's length does not depend on alignment, and is predictable.
//
//	AX, BX  the next line, and the end
TEXT ·lines(SB), NOSPLIT, $0-16
	MOVQ       p+0(FP), AX
	MOVQ       bytes+8(FP), BX
	ADDQ       AX, BX
	PREFETCHT0 -1(BX)

line:
	PREFETCHT0 (AX)
	ADDQ       $64, AX
	CMPQ       AX, BX
	JB         line
	RET
