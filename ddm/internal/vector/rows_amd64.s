//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "macros_amd64.h"

// ROWS loads the values and ids of dst (AX) into DI and R9, and of src (BX)
// into SI and R8; the number of rows into CX, and their width into R10.
#define ROWS \
	MOVQ Rows_Values(AX), DI \
	MOVQ Rows_ID(AX), R9     \
	MOVQ Rows_Values(BX), SI \
	MOVQ Rows_ID(BX), R8     \
	MOVQ (Rows_ID+8)(BX), CX \
	MOVQ Rows_Width(BX), R10

// MOVEID copies the next id to the given place.
#define MOVEID(place) \
	MOVL (R8), R11          \
	MOVL R11, (R9)(place*4) \
	ADDQ $4, R8

// KEEP adds 1 to DX if all four lanes of Y4 are set.
#define KEEP \
	VMOVMSKPD Y4, AX  \
	CMPL      AX, $15 \
	SBBQ      $-1, DX

// FILTER copies a row of four lanes and its id, and keeps them if the row is below Y0.
#define FILTER(row, id) \
	VMOVUPD row(SI), Y2      \
	VCMPPD  LESS, Y0, Y2, Y4 \
	LEAQ    (DX*4), BX       \
	VMOVUPD Y2, (DI)(BX*8)   \
	MOVL    id(R8), R11      \
	MOVL    R11, (R9)(BX*1)  \
	KEEP

// func filterAVX2(dst, src *Rows, limit []float64) int
//
// Rows have 4 or 8 lanes. It copies every row, and advances only past those that it keeps.
//
//	DI, R9           the values and ids of dst
//	SI, R8           the next values and id of src
//	CX               rows left, or with 4 lanes pairs of rows
//	R10              the width of a row
//	DX               rows kept
//	Y0, Y1           limit
//	Y2, Y3           the row
//	Y4               its lanes that are below limit
//	AX, BX, R11, Y5  temporary
TEXT ·filterAVX2(SB), NOSPLIT, $0-48
	MOVQ    dst+0(FP), AX
	MOVQ    src+8(FP), BX
	ROWS
	MOVQ    limit_base+16(FP), AX
	VMOVUPD (AX), Y0
	XORL    DX, DX
	TESTQ   CX, CX
	JZ      done
	CMPQ    R10, $4
	JEQ     four
	VMOVUPD 32(AX), Y1

eight:
	VMOVUPD (SI), Y2
	VMOVUPD 32(SI), Y3
	VCMPPD  LESS, Y0, Y2, Y4
	VCMPPD  LESS, Y1, Y3, Y5
	VANDPD  Y5, Y4, Y4
	LEAQ    (DX*8), BX
	VMOVUPD Y2, (DI)(BX*8)
	VMOVUPD Y3, 32(DI)(BX*8)
	MOVEID(DX)
	KEEP
	ADDQ    $64, SI
	DECQ    CX
	JNZ     eight
	JMP     done

four:
	SHRQ $1, CX
	JCC  pairs
	FILTER(0, 0)
	ADDQ $32, SI
	ADDQ $4, R8
	JMP  pairs
	PCALIGN $64

pair:
	FILTER(0, 0)
	FILTER(32, 4)
	ADDQ $64, SI
	ADDQ $8, R8

pairs:
	DECQ CX
	JGE  pair

done:
	MOVQ DX, ret+40(FP)
	VZEROUPPER
	RET

// PLACE sets BX to the next free place at the front (DX) or at the back.
// CX rows are left, so the back is always DX+CX-1.
#define PLACE \
	LEAQ     -1(DX)(CX*1), BX \
	VUCOMISD (SI)(R12*8), X0  \
	CMOVQCC  DX, BX           \
	SBBQ     $-1, DX

// func partitionAVX2(dst, src *Rows, lane int, pivot float64) int
//
// Rows have 4 or 8 lanes.
//
//	DI, R9       the values and ids of dst
//	SI, R8       the next values and id of src
//	CX, R10      rows left, and the width of a row
//	R12, X0      lane and pivot
//	DX           rows placed at the front
//	BX           the place of this row
//	R11, Y2, Y3  its id and lanes
TEXT ·partitionAVX2(SB), NOSPLIT, $0-40
	MOVQ   dst+0(FP), AX
	MOVQ   src+8(FP), BX
	ROWS
	MOVQ   lane+16(FP), R12
	VMOVSD pivot+24(FP), X0
	XORL   DX, DX
	TESTQ  CX, CX
	JZ     done
	CMPQ   R10, $4
	JEQ    four

eight:
	PLACE
	MOVEID(BX)
	SHLQ    $6, BX
	VMOVUPD (SI), Y2
	VMOVUPD 32(SI), Y3
	VMOVUPD Y2, (DI)(BX*1)
	VMOVUPD Y3, 32(DI)(BX*1)
	ADDQ    $64, SI
	DECQ    CX
	JNZ     eight
	JMP     done
	PCALIGN $64

four:
	PLACE
	MOVEID(BX)
	SHLQ    $5, BX
	VMOVUPD (SI), Y2
	VMOVUPD Y2, (DI)(BX*1)
	ADDQ    $32, SI
	DECQ    CX
	JNZ     four

done:
	MOVQ DX, ret+32(FP)
	VZEROUPPER
	RET

// func boundsAVX2(least, greatest []float64, src *Rows)
//
// Each pass over the rows takes four lanes, and each step two rows.
//
//	R8, R9    least and greatest
//	BX, R10   src, and the bytes in a row
//	DX        the byte offset of the four lanes
//	SI, CX    the next row, and the pairs of rows left
//	Y6, Y7    +Inf and -Inf
//	Y0, Y1    the least and the greatest so far
//	Y2 to Y5  temporary
TEXT ·boundsAVX2(SB), NOSPLIT, $0-56
	MOVQ     least_base+0(FP), R8
	MOVQ     greatest_base+24(FP), R9
	MOVQ     src+48(FP), BX
	MOVQ     Rows_Width(BX), R10
	SHLQ     $3, R10
	VPCMPEQD Y7, Y7, Y7
	VPSLLQ   $52, Y7, Y7             // -Inf
	VPSLLQ   $1, Y7, Y6
	VPSRLQ   $1, Y6, Y6              // +Inf
	XORL     DX, DX

lanes:
	MOVQ    Rows_Values(BX), SI
	ADDQ    DX, SI
	MOVQ    (Rows_ID+8)(BX), CX
	VMOVAPD Y6, Y0
	VMOVAPD Y7, Y1
	SHRQ    $1, CX
	JCC     even
	VMOVUPD (SI), Y0
	VMOVAPD Y0, Y1
	ADDQ    R10, SI

even:
	TESTQ CX, CX
	JZ    store

rows:
	VMOVUPD (SI), Y2
	VMOVUPD (SI)(R10*1), Y3
	VMINPD  Y3, Y2, Y4
	VMAXPD  Y3, Y2, Y5
	VMINPD  Y4, Y0, Y0
	VMAXPD  Y5, Y1, Y1
	LEAQ    (SI)(R10*2), SI
	DECQ    CX
	JNZ     rows

store:
	VMOVUPD Y0, (R8)(DX*1)
	VMOVUPD Y1, (R9)(DX*1)
	ADDQ    $32, DX
	CMPQ    DX, R10
	JLT     lanes
	VZEROUPPER
	RET
