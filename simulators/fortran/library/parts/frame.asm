* Entry, rounding and return for the mathematical functions.
*
* An entry loads R15 with ORIGIN and does BAL 0,SHORT or BAL 0,LONG.
* Both precisions then share one path, which carries more digits than
* a long number holds and rounds once, at the end. R13 and R14 stay
* as the caller left them, so that the calling statement can be found.
*
*   R2, R3, R6      links, from the innermost routines outward
*   R0, R1, R4, R5  work
*   R7              0 if short, 10 if long: added to message numbers
*   R8              the function's own
*
SHORT    ST    7,48(,13)
         SR    7,7
         B     SAVE
LONG     ST    7,48(,13)
         LA    7,10
SAVE     ST    14,12(,13)
         ST    2,28(,13)
         ST    3,32(,13)
         ST    4,36(,13)
         ST    5,40(,13)
         ST    6,44(,13)
         ST    8,52(,13)
         ST    0,MASK               the link holds the program mask
         LR    2,0
         SR    0,0
         SPM   0                    low-order parts may underflow
         ST    0,SCALE
         L     4,0(,1)              the first argument goes to F0
* F0 = the number at R4, normalised. Sets the condition code.
FETCH    SDR   0,0
         LTR   7,7
         BNZ   FETCHL
         LE    0,0(,4)
         AD    0,ZERO
         BR    2
FETCHL   AD    0,0(,4)
         BR    2
*
* F0 = (F0 + F2) * 16**SCALE, rounded to the caller's precision.
* F2 must be below F0's last place. Too small a result is zero; too
* large a one is the largest number, with message TOOBIG.
ROUND    LTDR  0,0
         BZ    ROUND0
         LTR   7,7
         BNZ   ROUNDL
         STD   0,WORK
         IC    0,WORK
         STC   0,HALFWAY
         AD    0,HALFWAY
         STE   0,AHIGH
         LD    0,AHIGH
         B     RESCALE
ROUNDL   ADR   2,2                  half a place or more now carries
         BZ    RESCALE
         BM    ROUNDM
         LTDR  0,0
         BP    ROUNDUP
         B     ROUNDIN
ROUNDM   LTDR  0,0
         BM    ROUNDUP
* F2 points inward. Just inside a power of 16, places are small enough
* for that to count.
ROUNDIN  LDR   4,0
         MD    4,=X'40FFFFFFFFFFFFFF'
         SDR   4,0
         DDR   2,4
         CD    2,=D'1'
         BNH   RESCALE
         LDR   2,4
ROUNDUP  ADR   0,2
RESCALE  STD   0,WORK
         IC    0,WORK
         N     0,=F'127'
         A     0,SCALE
         BM    ROUND0
         C     0,=F'127'
         BH    ROUNDBIG
         STC   0,WORK
         LTDR  0,0
         LD    0,WORK
         BCR   11,2
         LNDR  0,0
         BR    2
ROUND0   SDR   0,0
         BR    2
ROUNDBIG L     0,TOOBIG
         AR    0,7
         SVC   10
         LTDR  0,0
         LD    0,LARGEST
         BCR   11,2
         LNDR  0,0
         BR    2
*
* Returns the argument itself if x**3 is lost beside x.
IFTINY   LPDR  2,0
         CD    2,=D'1E-10'
         BCR   11,2
         B     LEAVE
* Returns F0 as the correction for error R0.
FAIL     AR    0,7
         SVC   10
         B     LEAVE
* Returns F0 + F2, rounded.
DONE     BAL   2,ROUND
LEAVE    L     0,MASK
         SPM   0
         L     2,28(,13)
         L     3,32(,13)
         L     4,36(,13)
         L     5,40(,13)
         L     6,44(,13)
         L     7,48(,13)
         L     8,52(,13)
         BR    14
*
BASE     DC    A(ORIGIN)
MASK     DS    F
SCALE    DS    F
TOOBIG   DS    F
WORK     DS    D
AHIGH    DC    D'0'                 its low word stays zero
ZERO     DC    D'0'
HALFWAY  DC    X'0000000080000000'  half a short number's last place
LARGEST  DC    X'7FFFFFFFFFFFFFFF'
