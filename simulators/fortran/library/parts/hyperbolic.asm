* F0 = exp(x)/2 and F2 = exp(-x)/2, each over 16**SCALE, where x is the
* magnitude of F0. SCALE is 0 unless F2 is negligible. Returns on R3.
HALVES   LPDR  0,0
         SDR   2,2
         L     4,=F'-8'
         BAL   2,EXPTIMES
         SDR   2,2
         L     0,SCALE
         C     0,=F'8'
         BCR   2,3
         BAL   2,UNSCALE
         LE    2,=E'0.25'
         D&P.R 2,0
         BR    3
*
* (F0,F2) = sinh F0 below 1, where HALVES would cancel. Returns on R2.
SMALLSNH L&P.R 4,0
         M&P.R 4,4
         COPY  SNHTERMS
         M&P.R 6,4
         M&P.R 6,0
         LDR   2,6
         BR    2
         COPY  EXPONENT
