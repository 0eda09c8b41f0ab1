* Hyperbolic sine, cosine and tangent.
         ENTRY &D.SINH,&D.COSH,&D.TANH
ORIGIN   DS    0D
         USING ORIGIN,15
&D.SINH  L     15,BASE-&D.SINH(,15)
         BAL   0,ENTER
         LPER  2,0
         CE    2,=E'1'
         LA    2,DONE
         BL    SMALLSNH
         BAL   3,HALVES
         LCDR  2,2
         TM    X,X'80'
         BZ    EITHER
         LCDR  0,0
         LCDR  2,2
         B     EITHER
&D.COSH  L     15,BASE-&D.COSH(,15)
         BAL   0,ENTER
         BAL   3,HALVES
EITHER   BAL   2,SUM
         LA    0,256+&N
         ST    0,TOOBIG
         BAL   3,RESCALE
         B     LEAVE
* Above 0.55, tanh x = 1 - 2/(exp(2x) + 1).
&D.TANH  L     15,BASE-&D.TANH(,15)
         BAL   0,ENTER
         LPDR  0,0
         CE    0,=E'0.55'
         BH    TANH1
         L&P.R 4,0
         M&P.R 4,4
         COPY  TNHTERMS
         M&P.R 6,4
         M&P.R 6,0
         LDR   2,6
         B     SIGNED
TANH1    SDR   2,2
&S       CE    0,=E'9.1'
&L       CE    0,=E'20.2'
         BH    TANH2                the result rounds to 1
         LDR   4,0
         ADR   0,4
         LDR   2,4
         SDR   2,0
         ADR   2,4                  what the doubling dropped
         BAL   2,EXPONENT
         BAL   2,UNSCALE
         AD    0,=D'1'
         LD    2,=D'-2'
         DDR   2,0
TANH2    LD    0,=D'1'
         B     SIGNED
         COPY  HYPERBOLIC
         COPY  STEP
         COPY  RESCALE
         COPY  FRAME
         END
