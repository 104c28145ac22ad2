//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "macros_amd64.h"

// PACK appends, to the list at an offset from DI, those of the four positions in X6 that mask chooses.
#define PACK(mask, offset, count) \
	VMOVMSKPD mask, AX                \
	VMOVQ     (R9)(AX*8), X7          \
	VPSHUFB   X7, X6, X7              \
	VMOVQ     X7, offset(DI)(count*2) \
	POPCNTL   AX, AX                  \
	ADDQ      AX, count

// PLACE turns the position at an offset from SI into the extent's place in bounds.
#define PLACE(offset, place) \
	MOVWLZX offset(SI), place \
	IMULL   DX, place

// func forkAVX2(dst *[2]Positions, list []uint16, bounds *float64, stride int, below, above *Limit) (m, n uint)
//
// bounds starts at the limits' dimension. Each step takes four extents, and the last few go one by one.
//
//	DI                dst
//	R10, R11          m and n
//	SI, CX            the next position, and how many are left
//	R8, DX            bounds and stride
//	R9                setWords
//	R12, R13          for each limit, 1 if it is for the high bound, else 0
//	Y8, Y9            the same, in the sign of every element
//	Y0, Y1            the values of below and above
//	X6                four positions
//	Y2, Y3            the bounds of the first and third extent, and of the second and fourth
//	AX, BX, Y4 to Y7  temporary
TEXT ·forkAVX2(SB), NOSPLIT, $0-80
	MOVQ         dst+0(FP), DI
	MOVQ         list_base+8(FP), SI
	MOVQ         list_len+16(FP), CX
	MOVQ         bounds+32(FP), R8
	MOVQ         stride+40(FP), DX
	LEAQ         ·setWords(SB), R9
	MOVQ         below+48(FP), AX
	MOVQ         above+56(FP), BX
	VBROADCASTSD Limit_Value(AX), Y0
	VBROADCASTSD Limit_Value(BX), Y1
	VPBROADCASTQ Limit_Bound(AX), Y8
	VPBROADCASTQ Limit_Bound(BX), Y9
	VPSLLQ       $63, Y8, Y8
	VPSLLQ       $63, Y9, Y9
	MOVQ         Limit_Bound(AX), R12
	MOVQ         Limit_Bound(BX), R13
	ANDL         $1, R12
	ANDL         $1, R13
	XORL         R10, R10
	XORL         R11, R11
	JMP          fours
	PCALIGN      $64

four:
	VMOVQ       (SI), X6
	PLACE(0, AX)
	PLACE(2, BX)
	VMOVUPD     (R8)(AX*8), X2
	VMOVUPD     (R8)(BX*8), X3
	PLACE(4, AX)
	PLACE(6, BX)
	VINSERTF128 $1, (R8)(AX*8), Y2, Y2
	VINSERTF128 $1, (R8)(BX*8), Y3, Y3
	VUNPCKLPD   Y3, Y2, Y4
	VUNPCKHPD   Y3, Y2, Y5
	VBLENDVPD   Y8, Y5, Y4, Y2
	VBLENDVPD   Y9, Y5, Y4, Y3
	VCMPPD      LESS, Y0, Y2, Y2
	VCMPPD      GREATER, Y1, Y3, Y3
	PACK(Y2, 0, R10)
	PACK(Y3, (2*const_blockSize), R11)
	ADDQ        $8, SI

fours:
	SUBQ $4, CX
	JGE  four
	ADDQ $4, CX
	JZ   done

one:
	MOVWLZX  (SI), AX
	MOVW     AX, (DI)(R10*2)
	MOVW     AX, (2*const_blockSize)(DI)(R11*2)
	IMULL    DX, AX
	LEAQ     (R8)(AX*8), AX
	VMOVSD   (AX)(R12*8), X2
	VUCOMISD X0, X2
	ADCQ     $0, R10
	VUCOMISD (AX)(R13*8), X1
	ADCQ     $0, R11
	ADDQ     $2, SI
	DECQ     CX
	JNZ      one

done:
	MOVQ R10, m+64(FP)
	MOVQ R11, n+72(FP)
	VZEROUPPER
	RET
