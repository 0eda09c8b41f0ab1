* Hyperbolic sine, cosine and tangent.
         ENTRY SINH,DSINH,COSH,DCOSH,TANH,DTANH
ORIGIN   DS    0D
         USING ORIGIN,15
SINH     L     15,BASE-SINH(,15)
         BAL   0,SHORT
         B     SINH1
DSINH    L     15,BASE-DSINH(,15)
         BAL   0,LONG
SINH1    BAL   2,IFTINY
         LA    8,SINHX
         B     EITHER
COSH     L     15,BASE-COSH(,15)
         BAL   0,SHORT
         B     COSH1
DCOSH    L     15,BASE-DCOSH(,15)
         BAL   0,LONG
COSH1    LA    8,COSHX
EITHER   LA    0,256
         ST    0,TOOBIG
         BAL   6,HYPER
         LD    0,0(,8)
         LD    2,8(,8)
         B     DONE
TANH     L     15,BASE-TANH(,15)
         BAL   0,SHORT
         B     TANH1
DTANH    L     15,BASE-DTANH(,15)
         BAL   0,LONG
TANH1    BAL   2,IFTINY
         BAL   6,HYPER
         LD    4,COSHX
         LD    6,COSHX+8
         BAL   2,OVER
         SR    0,0
         ST    0,SCALE
         B     DONE
         COPY  HYPERBOLIC
         COPY  EXPONENT
         COPY  TWOS
         COPY  PAIRS
         COPY  FRAME
         END
