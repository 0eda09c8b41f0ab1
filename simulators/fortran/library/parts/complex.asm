* The two halves of a complex argument and result.
*
* Straight after entry: stores the argument in RE and IM, and leaves
* the latter in F0. Returns on R3.
BOTH     STD   0,RE
         LA    4,4(,4)
         LTR   7,7
         BZ    BOTH1
         LA    4,4(,4)
BOTH1    BAL   2,FETCH
         STD   0,IM
         BR    3
*
* Returns (F0,F2), rounded, as the real part, with IMRESULT.
DONEBOTH BAL   2,ROUND
         LD    2,IMRESULT
         B     LEAVE
*
RE       DS    D
IM       DS    D
IMRESULT DS    D
