* F0 * 16**SCALE = exp(F0,F2), where F2 is small. From EXPTIMES it is
* multiplied by 2**(R4/8). Returns on R2. Needs STEP and RESCALE.
* With x = n * log(2)/8 + r, exp x = 2**(n/8) * exp r.
EXPONENT SR    4,4
EXPTIMES LPER  4,0
         CE    4,=E'400'
         BNH   EXPON1
         SDR   2,2                  far out of range: 400 will do
         LTDR  0,0
         LD    0,=D'400'
         BP    EXPON1
         LCDR  0,0
EXPON1   LER   4,0
         ME    4,=E'11.54156'
         AE    4,=E'8192.5'         a bias keeps n positive
         AU    4,=X'46000000'
         STE   4,WORK
         AH    4,WORK+2
         SE    4,=E'8192'
&L       SDR   6,6
         LER   6,4
         ME    4,STEP
         M&P   6,STEP+8
         SDR   0,4
         SDR   2,6
         ADR   2,0                  r
         L&P.R 4,2
         COPY  EXPTERMS
         M&P.R 6,4
         M&P.R 6,4
         ADR   2,6                  exp r - 1
         LR    1,4
         SRL   1,5
         S     1,=F'256'
         ST    1,SCALE
         N     4,=F'31'
         SLL   4,&W
         LD    0,TWOS(4)
         M&P.R 2,0
&L       AD    2,TWOS+8(4)
         B     SUM
         COPY  TWOS
