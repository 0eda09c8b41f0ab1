* Arithmetic on pairs: a long number and a small correction to it,
* together good for about 70 bits. Each routine combines (F0,F2) with
* (F4,F6), leaves the result in (F0,F2) and returns on R2.
*
* The short heads of two numbers multiply exactly.
TIMES    STE   0,AHIGH
         STE   4,BHIGH
         SD    0,AHIGH
         ADR   2,0                  the tail of a
         LDR   0,4
         ADR   0,6
         MDR   2,0
         SD    4,BHIGH
         ADR   4,6                  the tail of b
         MD    4,AHIGH
         ADR   2,4
         LE    0,AHIGH
         ME    0,BHIGH
* Moves into F0 as much of F2 as it can hold.
TIDY     LDR   4,0
         ADR   0,2
         SDR   4,0
         ADR   2,4
         BR    2
*
MINUS    LCDR  4,4
         LCDR  6,6
PLUS     ADR   2,6
         STD   2,WORK
         LPDR  2,0
         LPDR  6,4
         CDR   2,6
         LDR   2,0
         BNL   PLUS1
         LDR   2,4                  the larger goes first
         LDR   4,0
         LDR   0,2
PLUS1    ADR   0,4
         SDR   2,0
         ADR   2,4                  what the addition dropped
         AD    2,WORK
         B     TIDY
*
* A short quotient, then the quotient of its remainder.
OVER     STE   4,BHIGH
         STD   4,WORK
         SD    4,BHIGH
         ADR   6,4
         LDR   4,0
         DD    4,WORK
         STE   4,AHIGH
         MD    6,AHIGH
         ME    4,BHIGH
         SDR   0,4
         SDR   0,6
         ADR   2,0
         DD    2,WORK
         LD    0,AHIGH
         B     TIDY
*
HALVE    LD    4,=D'0.5'
         SDR   6,6
         B     TIMES
NEGATE   LCDR  0,0
         LCDR  2,2
         BR    2
*
* F6 = a polynomial in F4. R1 points to its R0 coefficients, highest
* first. F0, F2 and F4 are kept.
HORNER   SDR   6,6
         B     HORNER2
HORNER1  MDR   6,4
HORNER2  AD    6,0(,1)
         LA    1,8(,1)
         BCT   0,HORNER1
         BR    2
*
BHIGH    DC    D'0'                 its low word stays zero
UNITS    DC    X'4E00000000000000'  AW of this leaves an integer
