* SQRT and DSQRT, correctly rounded.
         ENTRY SQRT,DSQRT
ORIGIN   DS    0D
         USING ORIGIN,15
SQRT     L     15,BASE-SQRT(,15)
         BAL   0,SHORT
         B     SQRT1
DSQRT    L     15,BASE-DSQRT(,15)
         BAL   0,LONG
SQRT1    BZ    LEAVE
         BP    SQRT2
         LA    0,251(,7)            negative: take the magnitude
         SVC   10
         LPDR  0,0
SQRT2    BAL   2,ROOT
         SDR   2,2
         B     DONE
         COPY  ROOT
         COPY  FRAME
         END
