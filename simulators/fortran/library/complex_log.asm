* The principal logarithm of a complex number.
         ENTRY CLOG,CDLOG
ORIGIN   DS    0D
         USING ORIGIN,15
CLOG     L     15,BASE-CLOG(,15)
         BAL   0,SHORT
         B     CLOG1
CDLOG    L     15,BASE-CDLOG(,15)
         BAL   0,LONG
CLOG1    BAL   3,BOTH
         STD   0,UP
         LD    2,RE
         STD   2,ACROSS
         BNZ   CLOG2
         LTDR  2,2
         BNZ   CLOG2
         LD    0,LARGEST
         LNDR  0,0
         LA    0,273
         B     FAIL
CLOG2    BAL   3,ANGLE
         BAL   2,ROUND
         STD   0,IMRESULT
         BAL   3,NORM
         LR    5,8
         SLA   5,7                  UNIT**2 in sixteenths of a bit
         BAL   3,LOG
         BAL   2,HALVE
         B     DONEBOTH
         COPY  NORM
         COPY  COMPLEX
         COPY  ANGLE
         COPY  LOGARITHM
         COPY  TWOS
         COPY  PAIRS
         COPY  FRAME
         END
