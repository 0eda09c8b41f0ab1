* The arctangent of a number, and of a quotient in all four quadrants.
         ENTRY ATAN,DATAN,ATAN2,DATAN2
ORIGIN   DS    0D
         USING ORIGIN,15
ATAN     L     15,BASE-ATAN(,15)
         BAL   0,SHORT
         B     ONE
DATAN    L     15,BASE-DATAN(,15)
         BAL   0,LONG
ONE      BAL   2,IFTINY
         STD   0,UP
         LD    0,=D'1'
         B     POINT
ATAN2    L     15,BASE-ATAN2(,15)
         BAL   0,SHORT
         B     TWO
DATAN2   L     15,BASE-DATAN2(,15)
         BAL   0,LONG
TWO      STD   0,UP
         L     4,4(,1)
         BAL   2,FETCH
         BNZ   POINT
         CD    0,UP
         LA    0,255
         BE    FAIL
POINT    STD   0,ACROSS
         BAL   3,ANGLE
         B     DONE
         COPY  ANGLE
         COPY  PAIRS
         COPY  FRAME
         END
