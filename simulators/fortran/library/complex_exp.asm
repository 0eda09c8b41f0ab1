* The complex exponential, sine and cosine.
         ENTRY CEXP,CDEXP,CSIN,CDSIN,CCOS,CDCOS
ORIGIN   DS    0D
         USING ORIGIN,15
* exp x * cos y + i exp x * sin y
CEXP     L     15,BASE-CEXP(,15)
         BAL   0,SHORT
         B     CEXP1
CDEXP    L     15,BASE-CDEXP(,15)
         BAL   0,LONG
CEXP1    BAL   3,BOTH
         LA    0,271
         ST    0,TOOBIG
         LD    0,RE
         SDR   2,2
         BAL   3,EXPONENT
         STD   0,SINHX
         STD   2,SINHX+8
         STD   0,COSHX
         STD   2,COSHX+8
         LD    0,IM
         LA    6,272
         LA    8,NOANGLE
         BAL   3,REDUCE
         BAL   3,SINE
         BAL   6,IMAGINE
         BAL   3,COSINE
         B     REAL
* sin x * cosh y + i cos x * sinh y
CSIN     L     15,BASE-CSIN(,15)
         BAL   0,SHORT
         B     CSIN1
CDSIN    L     15,BASE-CDSIN(,15)
         BAL   0,LONG
CSIN1    BAL   3,BOTH
         BAL   6,HYPER
         BAL   3,PREPARE
         BAL   3,COSINE
         BAL   6,IMAGINE
         BAL   3,SINE
         B     REAL
* cos x * cosh y - i sin x * sinh y
CCOS     L     15,BASE-CCOS(,15)
         BAL   0,SHORT
         B     CCOS1
CDCOS    L     15,BASE-CDCOS(,15)
         BAL   0,LONG
CCOS1    BAL   3,BOTH
         BAL   6,HYPER
         BAL   3,PREPARE
         BAL   3,SINE
         BAL   2,NEGATE
         BAL   6,IMAGINE
         BAL   3,COSINE
REAL     LD    4,COSHX
         LD    6,COSHX+8
         BAL   2,TIMES
         B     DONEBOTH
*
IMAGINE  LD    4,SINHX
         LD    6,SINHX+8
         BAL   2,TIMES
         BAL   2,ROUND
         STD   0,IMRESULT
         BR    6
PREPARE  LA    0,275
         ST    0,TOOBIG
         LD    0,RE
         LA    6,274
         LA    8,NOANGLE
         B     REDUCE
NOANGLE  SDR   0,0
         SDR   2,2
         LR    0,6
         B     FAIL
         COPY  COMPLEX
         COPY  HYPERBOLIC
         COPY  SINE
         COPY  EXPONENT
         COPY  TWOS
         COPY  PAIRS
         COPY  FRAME
         END
