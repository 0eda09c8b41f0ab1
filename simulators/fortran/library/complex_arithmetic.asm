* Complex products, quotients and integer powers. They are worked in
* long arithmetic, and a short result is then cut to six digits.
* The program mask is left alone, so underflow is reported.
         ENTRY CMUL#,CDMUL#,CDIV#,CDDIV#,CPOWI#,CDPOWI#
ORIGIN   DS    0D
         USING ORIGIN,15
CMUL#    L     15,BASE-CMUL#(,15)
         BAL   0,SHORT
         BAL   2,SECOND
         BAL   2,PRODUCT
         B     CUT
CDMUL#   L     15,BASE-CDMUL#(,15)
         BAL   0,LONG
         BAL   2,SECOND
         BAL   2,PRODUCT
         B     LEAVE
CDIV#    L     15,BASE-CDIV#(,15)
         BAL   0,SHORT
         BAL   2,SECOND
         BAL   2,QUOTIENT
         B     CUT
CDDIV#   L     15,BASE-CDDIV#(,15)
         BAL   0,LONG
         BAL   2,SECOND
         BAL   2,QUOTIENT
         B     LEAVE
CPOWI#   L     15,BASE-CPOWI#(,15)
         BAL   0,SHORT
         LA    0,246
         LA    3,CUT
         B     POWER
CDPOWI#  L     15,BASE-CDPOWI#(,15)
         BAL   0,LONG
         LA    0,247
         LA    3,LEAVE
POWER    L     1,4(,1)
         L     1,0(,1)
         ST    1,EXPONENT
         LTDR  4,4
         BNZ   POWER1
         LTDR  6,6
         BNZ   POWER1
         SDR   0,0                  zero needs a positive power
         SDR   2,2
         LTR   1,1
         BCR   2,3
         SVC   10
         BR    3
POWER1   LPR   0,1
         LD    0,=D'1'
         SDR   2,2
POWER2   STD   4,C
         STD   6,D
         SRDL  0,1                  the next bit becomes R1's sign
         LTR   1,1
         BNM   POWER3
         BAL   2,PRODUCT
POWER3   LTR   0,0
         BZ    POWER4
         LD    4,C
         LD    6,D
         MDR   6,6
         MDR   4,4
         SDR   4,6
         LD    6,C
         MD    6,D
         ADR   6,6
         B     POWER2
POWER4   TM    EXPONENT,X'80'
         BCR   8,3
         STD   0,C
         STD   2,D
         LD    0,=D'1'
         SDR   2,2
         BAL   2,QUOTIENT
         BR    3
*
CUT      STE   0,HEAD
         LD    0,HEAD
         STE   2,HEAD
         LD    2,HEAD
LEAVE    L     2,28(,13)
         L     3,32(,13)
         BR    14
*
* Both fall into FETCH for the first argument.
SHORT    MVI   ISLONG,0
         B     SAVE
LONG     MVI   ISLONG,1
SAVE     ST    14,12(,13)
         ST    2,28(,13)
         ST    3,32(,13)
         LR    2,0
         L     3,0(,1)
* (F4,F6) = the complex number at R3.
FETCH    CLI   ISLONG,0
         BE    FETCHS
         LD    4,0(,3)
         LD    6,8(,3)
         BR    2
FETCHS   SDR   4,4
         SDR   6,6
         LE    4,0(,3)
         LE    6,4(,3)
         BR    2
* Moves the first argument to (F0,F2) and the second to (C,D).
SECOND   LDR   0,4
         LDR   2,6
         LR    0,2
         L     3,4(,1)
         BAL   2,FETCH
         STD   4,C
         STD   6,D
         LR    2,0
         BR    2
*
* (F0,F2) times (C,D).
PRODUCT  LDR   4,0
         LDR   6,2
         MD    0,C
         MD    6,D
         SDR   0,6
         MD    2,C
         MD    4,D
         ADR   2,4
         BR    2
*
* (F0,F2) over (C,D). The divisor is scaled by a power of 16, which
* is exact, so that its square stays in range.
QUOTIENT LD    4,C
         LD    6,D
         LPDR  4,4
         LPDR  6,6
         CDR   4,6
         BNL   QUOT1
         LDR   4,6
QUOT1    STE   4,HEAD
         IC    0,HEAD
         STC   0,UNIT
         LD    4,C
         DD    4,UNIT
         STD   4,C
         LD    6,D
         DD    6,UNIT
         LCDR  6,6
         STD   6,D
         MDR   4,4
         LPDR  6,6                  a negligible square may underflow
         CD    6,=D'1E-30'
         BL    QUOT2
         MDR   6,6
         ADR   4,6
QUOT2    STD   4,NORM
         LR    0,2
         BAL   2,PRODUCT
         DD    0,NORM
         DD    2,NORM
         DD    0,UNIT
         DD    2,UNIT
         LR    2,0
         BR    2
*
C        DS    D
D        DS    D
NORM     DS    D
HEAD     DC    D'0'                 its low word stays zero
UNIT     DC    X'0010000000000000'
BASE     DC    A(ORIGIN)
EXPONENT DS    F
ISLONG   DS    C
         END
