* Natural and common logarithms.
         ENTRY ALOG,DLOG,ALOG10,DLOG10
ORIGIN   DS    0D
         USING ORIGIN,15
ALOG     L     15,BASE-ALOG(,15)
         BAL   0,SHORT
         LA    3,DONE
         B     CHECK
DLOG     L     15,BASE-DLOG(,15)
         BAL   0,LONG
         LA    3,DONE
         B     CHECK
ALOG10   L     15,BASE-ALOG10(,15)
         BAL   0,SHORT
         LA    3,COMMON
         B     CHECK
DLOG10   L     15,BASE-DLOG10(,15)
         BAL   0,LONG
         LA    3,COMMON
CHECK    BP    POSITIVE
         LA    0,253(,7)
         SVC   10
         LPDR  0,0                  negative: take the magnitude
         BP    POSITIVE
         LD    0,LARGEST            zero: minus the largest number
         LNDR  0,0
         B     LEAVE
POSITIVE SDR   2,2
         SR    5,5
         B     LOG
COMMON   LD    4,LOG10E
         LD    6,LOG10E+8
         BAL   2,TIMES
         B     DONE
*
         DS    0D
LOG10E   DC    X'406F2DEC549B9438',X'32CA9AADD557D699'
         COPY  LOGARITHM
         COPY  TWOS
         COPY  PAIRS
         COPY  FRAME
         END
