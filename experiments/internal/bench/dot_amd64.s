//go:build !purego

#include "textflag.h"

// func dotAVX2(words []uint64, keys []uint32) Checksum
TEXT ·dotAVX2(SB), NOSPLIT, $0-56
	MOVQ  words_base+0(FP), SI
	MOVQ  words_len+8(FP), CX
	MOVQ  keys_base+24(FP), DI
	VPXOR Y0, Y0, Y0

line:
	PREFETCHT0 4096(SI)
	VMOVDQU    (SI), Y1
	VMOVDQU    32(SI), Y2
	VPMULUDQ   (DI), Y1, Y3   // low halves by even keys
	VPMULUDQ   32(DI), Y2, Y4
	VPSRLQ     $32, Y1, Y1
	VPSRLQ     $32, Y2, Y2
	VPMULUDQ   4(DI), Y1, Y1  // high halves by odd keys
	VPMULUDQ   36(DI), Y2, Y2
	VPADDQ     Y3, Y4, Y3
	VPADDQ     Y1, Y2, Y1
	VPADDQ     Y1, Y3, Y1
	VPADDQ     Y1, Y0, Y0
	ADDQ       $64, SI
	ADDQ       $64, DI
	SUBQ       $8, CX
	JG         line

	VEXTRACTI128 $1, Y0, X1
	VPADDQ       X1, X0, X0
	VPSRLDQ      $8, X0, X1
	VPADDQ       X1, X0, X0
	VMOVQ        X0, AX
	MOVQ         AX, ret+48(FP)
	VZEROUPPER
	RET
