* The error function and its complement. Below 1, erf x is x + x * P(x*x).
* From there, erfc x is exp(-x*x) * P((x-3)/(x+3)) / x.
         ENTRY &D.ERF,&D.ERFC
ORIGIN   DS    0D
         USING ORIGIN,15
&D.ERF   L     15,BASE-&D.ERF(,15)
         BAL   0,ENTER
         LPDR  0,0
         CE    0,=E'1'
         LA    2,SIGNED
         BL    CENTRE
         BAL   3,TAIL
         LCDR  2,0
         LD    0,=D'1'
         B     SIGNED
&D.ERFC  L     15,BASE-&D.ERFC(,15)
         BAL   0,ENTER
         LPER  2,0
         CE    2,=E'1'
         BNL   ERFC1
         BAL   2,CENTRE
         LA    1,ONE
         BAL   2,FROM
         B     DONE
ERFC1    LPDR  0,0
         BAL   3,TAIL
         TM    X,X'80'
         BZ    LEAVE
         LCDR  2,0
         LD    0,=D'2'
         B     DONE
*
* (F0,F2) = erf F0. Returns on R2.
CENTRE   L&P.R 4,0
         M&P.R 4,4
         COPY  ERFTERMS
         M&P.R 6,0
         LDR   2,6
         BR    2
*
* F0 = erfc F0, rounded. Returns on R3.
TAIL     CE    0,=E'13.5'
         BH    RESCALE2             out of range: zero
         LDR   2,0
         LDR   4,0
         A&P   2,=D'3'
         S&P   4,=D'3'
         D&P.R 4,2
         COPY  ERCTERMS
&S       STE   6,HEAD
&S       LD    6,HEAD
         DDR   6,0
         STD   6,FACTOR
         LCDR  4,0
         SDR   2,2
         SDR   6,6
         BAL   2,TIMES
         BAL   2,EXPONENT
         MD    0,FACTOR
         B     RESCALE
*
FACTOR   DS    D
ONE      DC    D'1',D'0'
         COPY  FROM
         COPY  TIMES
         COPY  EXPONENT
         COPY  STEP
         COPY  RESCALE
         COPY  FRAME
         END
