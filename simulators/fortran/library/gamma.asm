* The gamma function and its logarithm: from 12 up by Stirling's formula,
* and below that by the recurrence to 2 + t, where t is within 1/2 of 0.
         ENTRY &D.GAMMA,&A.LGAMA
ORIGIN   DS    0D
         USING ORIGIN,15
&D.GAMMA L     15,BASE-&D.GAMMA(,15)
         BAL   0,ENTER
         LA    0,290+&N
         ST    0,TOOBIG
         CD    0,=X'0210000000000000' 2**-252
         BNH   RANGE
         CD    0,=D'57.5744'
         BNL   RANGE
         CE    0,=E'12'
         BNL   GAMMA2
         BAL   2,RECUR
         COPY  GAMTERMS
         M&P.R 6,4
         LDR   2,6
         LD    0,=D'1'
         BAL   2,SUM                1/gamma(2 + t)
         CLI   DIVIDES,0
         BNE   GAMMA1
         LDR   2,0
         LD    0,PRODUCT
         DDR   0,2
         B     RESULT
GAMMA1   LD    2,=D'1'
         DDR   2,0
         DD    2,PRODUCT
         LDR   0,2
         B     RESULT
GAMMA2   BAL   3,STIRLING
         LDR   4,0                  leave only a small correction
         ADR   0,2
         SDR   4,0
         ADR   2,4
         BAL   2,EXPONENT
         BAL   3,RESCALE
         B     LEAVE
RANGE    LD    0,LARGEST
         B     FAIL
*
&A.LGAMA L     15,BASE-&A.LGAMA(,15)
         BAL   0,ENTER
         LA    0,291+&N
         BNP   RANGE
         CD    0,=D'4.2913E73'
         BNL   RANGE
         CE    0,=E'12'
         LA    3,DONE
         BNL   STIRLING
         BAL   2,RECUR
         COPY  LGMTERMS
         M&P.R 6,4
         STD   6,PART               log gamma(2 + t)
         LD    0,PRODUCT
         SR    4,4
         BAL   3,WIDELOG
         CLI   DIVIDES,0
         BE    LGAMMA1
         LCDR  0,0
         LCDR  2,2
LGAMMA1  AD    2,PART
         B     DONE
*
* F4 = t. Gamma(F0) is gamma(2 + t) times PRODUCT, or over it if DIVIDES
* is set. Returns on R2.
RECUR    MVI   DIVIDES,0
         LD    2,=D'1'
         LDR   4,0
         CE    0,=E'1.5'
         BNL   RECUR2
         MVI   DIVIDES,1
         LDR   2,0
         CE    0,=E'0.5'
         BNL   RECUR3
         M&P.R 0,0
         ADR   2,0                  x * (x + 1)
         B     RECUR4
RECUR1   SD    4,=D'1'
         MDR   2,4
RECUR2   CE    4,=E'2.5'
         BNL   RECUR1
         SD    4,=D'1'
RECUR3   SD    4,=D'1'
RECUR4   STD   2,PRODUCT
         BR    2
*
* (F0,F2) = log gamma(X), which F0 holds. Returns on R3. It is
* (x - 1/2) * (log x - 1) + (log(2 pi) - 1)/2 + P(1/x**2)/x.
STIRLING L&P   2,=D'1'
         D&P.R 2,0
         L&P.R 4,2
         M&P.R 4,4
         COPY  STRTERMS
         M&P.R 6,2
         AD    6,CONSTANT
         STD   6,PART
         BAL   2,LOG
         SD    0,=D'1'
         LD    4,X
         SD    4,=D'0.5'
         SDR   6,6
         BAL   2,TIMES
         AD    2,PART
         BR    3
*
PRODUCT  DS    D
PART     DS    D
DIVIDES  DS    F
         COPY  CONSTANT
         COPY  WIDE_LOG
         COPY  EXPONENT
         COPY  STEP
         COPY  TIMES
         COPY  RESCALE
         COPY  FRAME
         END
