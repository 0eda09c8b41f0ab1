* Sine, cosine, tangent and cotangent.
         ENTRY SIN,DSIN,COS,DCOS,TAN,DTAN,COTAN,DCOTAN
ORIGIN   DS    0D
         USING ORIGIN,15
SIN      L     15,BASE-SIN(,15)
         BAL   0,SHORT
         B     SIN1
DSIN     L     15,BASE-DSIN(,15)
         BAL   0,LONG
SIN1     BAL   2,IFTINY
         LA    8,NOSINE
         BAL   3,REDUCE
         BAL   3,SINE
         B     DONE
COS      L     15,BASE-COS(,15)
         BAL   0,SHORT
         B     COS1
DCOS     L     15,BASE-DCOS(,15)
         BAL   0,LONG
COS1     LA    8,NOSINE
         BAL   3,REDUCE
         BAL   3,COSINE
         B     DONE
NOSINE   LD    0,=D'0.70710678118654752440'
         LA    0,254
         B     FAIL
*
TAN      L     15,BASE-TAN(,15)
         BAL   0,SHORT
         B     TAN1
DTAN     L     15,BASE-DTAN(,15)
         BAL   0,LONG
TAN1     BAL   2,IFTINY
         LA    8,NOTAN
         BAL   3,REDUCE
         BAL   3,COSINE
         STD   0,DIVISOR
         STD   2,DIVISOR+8
         BAL   3,SINE
         B     RATIO
COTAN    L     15,BASE-COTAN(,15)
         BAL   0,SHORT
         B     COTAN1
DCOTAN   L     15,BASE-DCOTAN(,15)
         BAL   0,LONG
COTAN1   LPDR  2,0
         CD    2,=D'1.4E-76'
         BL    POLE
         CD    2,=D'1E-10'
         BL    INVERSE
         LA    8,NOTAN
         BAL   3,REDUCE
         BAL   3,SINE
         STD   0,DIVISOR
         STD   2,DIVISOR+8
         BAL   3,COSINE
RATIO    LD    4,DIVISOR
         LD    6,DIVISOR+8
         BAL   2,OVER
         B     DONE
INVERSE  LDR   4,0                  16**9, to keep its tail
         MD    4,=X'4A10000000000000'
         LA    0,9
         ST    0,SCALE
         SDR   6,6
         LD    0,=D'1'
         SDR   2,2
         BAL   2,OVER
         B     DONE
NOTAN    LD    0,=D'1'
         LA    0,258
         B     FAIL
POLE     LD    0,LARGEST
         LA    0,259
         B     FAIL
*
DIVISOR  DS    2D
         COPY  SINE
         COPY  PAIRS
         COPY  FRAME
         END
