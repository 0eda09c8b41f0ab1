* Entry, rounding and return for the mathematical functions.
*
* An entry loads R15 with ORIGIN and does BAL 0,ENTER. R13 and R14 stay
* as the caller left them, so that the calling statement can be found.
* R2 links to the innermost routines, and R3 to those that call them.
* R0, R1, R4 and all the floating-point registers are for work.
*
* A pair, written (F0,F2), is a long number and a correction to it. The
* short routines multiply and divide in short arithmetic, but a short
* product is long, and they add in long, since that costs little.
*
* X and F0 = the first argument, normalised, with its condition code.
* R4 is its address.
ENTER    ST    14,12(,13)
         ST    2,28(,13)
         ST    3,32(,13)
         ST    4,36(,13)
         ST    0,MASK               the link holds the program mask
         LR    2,0
         SR    0,0
         SPM   0                    small terms may underflow
         L     4,0(,1)
         LD    0,=D'0'
         A&P   0,0(,4)
         STD   0,X
         BR    2
*
* F0 = F0 + F2. In long, twice what the addition dropped is added too,
* which carries if that was half a place or more. Returns on R2.
&S.SUM   ADR   0,2
&L.SUM   LDR   4,0
&L       ADR   0,2
&L       SDR   4,0
&L       ADR   2,4
&L       BM    SUM1
&L       LTDR  0,0
&L       BCR   4,2
&L       B     SUM2
&L.SUM1  LTDR  0,0
&L       BCR   11,2
&L.SUM2  ADR   2,2
&L       ADR   0,2
         BR    2
*
* Rounds F0 to six digits. Returns on R2.
&S.ROUND STE   0,HEAD
&S       IC    0,HEAD
&S       STC   0,HALFWAY
&S       AD    0,HALFWAY
&S       STE   0,HEAD
&S       LD    0,HEAD
&S       BR    2
*
* Returns F0 as the correction for error R0.
FAIL     SVC   10
         B     LEAVE
* Returns (F0,F2) with the sign of X, or as it is; or just F0.
SIGNED   TM    X,X'80'
         BZ    DONE
         LCDR  0,0
         LCDR  2,2
&S.DONE  ADR   0,2
&L.DONE  BAL   2,SUM
RESULT   DS    0H
&S       BAL   2,ROUND
LEAVE    L     0,MASK
         SPM   0
         L     2,28(,13)
         L     3,32(,13)
         L     4,36(,13)
         BR    14
*
BASE     DC    A(ORIGIN)
MASK     DS    F
X        DS    D
WORK     DS    D
HEAD     DC    D'0'                 its low word stays zero
HALFWAY  DC    X'0000000080000000'  half a short number's last place
LARGEST  DC    X'7FFFFFFFFFFFFFFF'
