* EXP and DEXP. Above 174.673 the result is the largest number.
         ENTRY EXP,DEXP
ORIGIN   DS    0D
         USING ORIGIN,15
EXP      L     15,BASE-EXP(,15)
         BAL   0,SHORT
         B     EXP1
DEXP     L     15,BASE-DEXP(,15)
         BAL   0,LONG
EXP1     LA    0,252
         ST    0,TOOBIG
         SDR   2,2
         BAL   3,EXPONENT
         B     DONE
         COPY  EXPONENT
         COPY  TWOS
         COPY  PAIRS
         COPY  FRAME
         END
