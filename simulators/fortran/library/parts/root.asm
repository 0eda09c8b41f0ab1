* F0 = the square root of F0, which is normalised and not negative: to
* 32 bits in short, and correctly rounded in long. Returns on R2.
ROOT     LTDR  0,0
         BCR   8,2
         STD   0,RADICAND
         SR    4,4
         IC    4,RADICAND
         MVI   RADICAND,X'40'
         IC    1,RADICAND+1
         N     1,=F'240'
         SRL   1,1
         LE    0,RADICAND           a line comes within 1 per cent
         ME    0,LINES-8(1)
         AE    0,LINES-4(1)
         LA    4,449(,4)            halved, this adds to the root's 40
         ST    4,ROOTCHAR
         TM    ROOTCHAR+3,1
         BO    ROOT1
         MVI   RADICAND,X'3F'       the power of 16 was odd
         HER   0,0
         HER   0,0
* Newton's rule once, and then again with an exact remainder.
ROOT1    LD    2,RADICAND
         LER   4,2
         DER   4,0
         AER   0,4
         HER   0,0
         STE   0,HEAD
         MER   0,0
         SDR   2,0
         DE    2,HEAD
         LD    0,=D'0'
         HER   0,2
         AD    0,HEAD
&L       COPY  LAST_DIGITS
         STD   0,WORK
&L       L     4,ROOTCHAR
         SRL   4,1
         IC    1,WORK               40, but for a short root at an end
         AR    4,1
         STC   4,WORK
         LD    0,WORK
         BR    2
*
RADICAND DS    D
ROOTCHAR DS    F
         COPY  LINES
