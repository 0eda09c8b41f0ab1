* Arcsine and arccosine. Above 1/2, acos x = 2 asin(sqrt((1-x)/2)).
         ENTRY &D.ARSIN,&D.ARCOS
ORIGIN   DS    0D
         USING ORIGIN,15
&D.ARSIN L     15,BASE-&D.ARSIN(,15)
         BAL   0,ENTER
         LA    3,SIGNED
         LPDR  0,0
         CD    0,=D'0.5'
         BNH   SMALL
         BAL   3,LARGE
         LA    1,HALFPI
         BAL   2,FROM
         B     SIGNED
&D.ARCOS L     15,BASE-&D.ARCOS(,15)
         BAL   0,ENTER
         LPDR  2,0
         CD    2,=D'0.5'
         BH    ARCOS1
         BAL   3,SMALL
         LA    1,HALFPI
         B     ARCOS2
ARCOS1   LDR   0,2
         BAL   3,LARGE
         TM    X,X'80'
         BZ    DONE
         LA    1,PI
ARCOS2   BAL   2,FROM
         B     DONE
BEYOND   SDR   0,0
         LA    0,257+&N
         B     FAIL
*
* (F0,F2) = acos F0, above 1/2. Returns on R3.
LARGE    LCDR  0,0
         AD    0,=D'1'
         BM    BEYOND
         HDR   4,0
         STD   4,SQUARE
         ADR   0,0
         BAL   2,ROOT               twice the sine of half the angle
         LD    4,SQUARE
         B     SERIES
* (F0,F2) = asin F0, up to 1/2 in magnitude. Returns on R3.
SMALL    L&P.R 4,0
         M&P.R 4,4
SERIES   DS    0H
         COPY  ASNTERMS
         M&P.R 6,4
         M&P.R 6,0
         LDR   2,6
         BR    3
*
SQUARE   DS    D
         COPY  ROOT
         COPY  FROM
         COPY  HALFPI
         COPY  PI
         COPY  FRAME
         END
