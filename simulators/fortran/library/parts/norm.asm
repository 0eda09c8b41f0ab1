* F0 = (X**2 + Y**2) / UNIT**2, where UNIT = 16**R4 is an even power of
* 16 near the larger part. Returns on R2.
NORM     IC    0,X
         N     0,=F'127'
         IC    4,Y
         N     4,=F'127'
         CR    4,0
         BNL   NORM1
         LR    4,0
NORM1    O     4,=F'1'
         STC   4,UNIT
         S     4,=F'65'
         LD    0,X
         D&P   0,UNIT
         M&P.R 0,0
         LD    2,Y
         D&P   2,UNIT
         M&P.R 2,2
         CDR   0,2
         BNL   SUM
         LDR   4,0                  the larger goes first
         LDR   0,2
         LDR   2,4
         B     SUM
*
UNIT     DC    D'1'
