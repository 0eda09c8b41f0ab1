* (F0,F2) = (F0,F2) * (F4,F6), where F6 is small. The short heads of the
* two multiply exactly. Returns on R2.
TIMES    STD   6,WORK
         LDR   6,0
         ADR   6,2
         STE   6,HEAD
         SD    0,HEAD
         ADR   2,0                  the tail of the first
         M&P.R 2,4
         STE   4,HEAD2
         SD    4,HEAD2
         AD    4,WORK               the tail of the second
         M&P   4,HEAD
         ADR   2,4
         LE    0,HEAD
         ME    0,HEAD2
         BR    2
*
HEAD2    DC    D'0'                 its low word stays zero
