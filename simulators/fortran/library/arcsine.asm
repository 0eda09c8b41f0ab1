* Arcsine and arccosine: angles of a triangle with sides x and
* sqrt((1-x)*(1+x)).
         ENTRY ARSIN,DARSIN,ARCOS,DARCOS
ORIGIN   DS    0D
         USING ORIGIN,15
ARSIN    L     15,BASE-ARSIN(,15)
         BAL   0,SHORT
         B     ARSIN1
DARSIN   L     15,BASE-DARSIN(,15)
         BAL   0,LONG
ARSIN1   BAL   2,IFTINY
         LA    6,UP
         LA    8,ACROSS
         B     SIDES
ARCOS    L     15,BASE-ARCOS(,15)
         BAL   0,SHORT
         B     ARCOS1
DARCOS   L     15,BASE-DARCOS(,15)
         BAL   0,LONG
ARCOS1   LA    6,ACROSS
         LA    8,UP
SIDES    SDR   2,2
         STD   0,0(,6)
         STD   2,8(,6)
         LPDR  0,0
         LD    4,=D'1'
         CDR   0,4
         BH    BEYOND
         SDR   6,6
         BAL   2,PLUS
         STD   0,0(,8)
         STD   2,8(,8)
         LD    0,0(,6)
         LNDR  0,0
         SDR   2,2
         LD    4,=D'1'
         SDR   6,6
         BAL   2,PLUS
         LD    4,0(,8)
         LD    6,8(,8)
         BAL   2,TIMES
         BAL   3,PAIRROOT
         STD   0,0(,8)
         STD   2,8(,8)
         BAL   3,ANGLE
         B     DONE
BEYOND   SDR   0,0
         LA    0,257
         B     FAIL
         COPY  ANGLE
         COPY  PAIRROOT
         COPY  PAIRS
         COPY  FRAME
         END
