* F0 = F0 * 16**SCALE, rounded. Too small a result is zero; too large a
* one is the largest number, with the error TOOBIG. Returns on R3.
RESCALE  DS    0H
&S       BAL   2,ROUND
         LTDR  0,0
         BCR   8,3
         STD   0,WORK
         IC    0,WORK
         N     0,=F'127'
         A     0,SCALE
         BM    RESCALE2
         C     0,=F'127'
         BH    RESCALE3
         STC   0,WORK
         LTDR  0,0
         LD    0,WORK
RESCALE1 BCR   11,3
         LNDR  0,0
         BR    3
RESCALE2 SDR   0,0
         BR    3
RESCALE3 L     0,TOOBIG
         SVC   10
         LTDR  0,0
         LD    0,LARGEST
         B     RESCALE1
*
* The same, unrounded, for a result that is known to be in range and not
* zero. It clears SCALE. Returns on R2.
UNSCALE  STD   0,WORK
         IC    0,WORK
         A     0,SCALE
         STC   0,WORK
         LD    0,WORK
         SR    0,0
         ST    0,SCALE
         BR    2
*
SCALE    DS    F
TOOBIG   DS    F
