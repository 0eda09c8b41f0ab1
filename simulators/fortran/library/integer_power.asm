* Integer and real bases to integer powers, by repeated squaring in the
* base's own arithmetic: products truncate or wrap as compiled ones do.
* Zero to a power that is not positive is an error, and gives zero.
         ENTRY IPOWI#,RPOWI#,DPOWI#
         USING IPOWI#,15
IPOWI#   ST    14,12(,13)
         ST    2,28(,13)
         ST    3,32(,13)
         L     3,0(,1)
         L     3,0(,3)              the base
         L     1,4(,1)
         L     1,0(,1)
         LTR   1,1
         BP    INT2
         LTR   3,3
         BNZ   INT1
         LA    0,241
         SVC   10
         B     INTZERO
INT1     LTR   1,1
         BZ    INT2
         LPR   2,3                  only 1 and -1 survive division
         BCT   2,INTZERO
INT2     ST    1,BITS
         LA    1,1
INT3     TM    BITS+3,1
         BZ    INT4
         MR    0,3
INT4     L     0,BITS
         SRL   0,1
         ST    0,BITS
         LTR   0,0
         BZ    INT5
         MR    2,3
         B     INT3
INTZERO  SR    1,1
INT5     LR    0,1
         L     2,28(,13)
         L     3,32(,13)
         BR    14
*
         USING RPOWI#,15
RPOWI#   ST    14,12(,13)
         LR    0,1
         L     1,0(,1)
         LE    2,0(,1)
         LR    1,0
         L     1,4(,1)
         L     0,0(,1)
         ST    0,POWER
         SDR   0,0
         LTER  2,2
         BNZ   SHORT1
         LTR   0,0
         BCR   2,14
         LA    0,242
         SVC   10
         BR    14
SHORT1   LE    0,ONE
         LPR   0,0
SHORT2   SRDL  0,1                  the next bit becomes R1's sign
         LTR   1,1
         BNM   SHORT3
         MER   0,2
SHORT3   LTR   0,0
         BZ    SHORT4
         MER   2,2
         B     SHORT2
SHORT4   LER   2,0
         SDR   0,0
         LER   0,2
         TM    POWER,X'80'
         BCR   8,14
         LE    0,ONE
         DER   0,2
         BR    14
*
         USING DPOWI#,15
DPOWI#   ST    14,12(,13)
         LR    0,1
         L     1,0(,1)
         LD    2,0(,1)
         LR    1,0
         L     1,4(,1)
         L     0,0(,1)
         ST    0,POWER
         SDR   0,0
         LTDR  2,2
         BNZ   LONG1
         LTR   0,0
         BCR   2,14
         LA    0,243
         SVC   10
         BR    14
LONG1    LD    0,ONE
         LPR   0,0
LONG2    SRDL  0,1
         LTR   1,1
         BNM   LONG3
         MDR   0,2
LONG3    LTR   0,0
         BZ    LONG4
         MDR   2,2
         B     LONG2
LONG4    TM    POWER,X'80'
         BCR   8,14
         LDR   2,0
         LD    0,ONE
         DDR   0,2
         BR    14
*
ONE      DC    D'1'
BITS     DS    F
POWER    DS    F
         END
