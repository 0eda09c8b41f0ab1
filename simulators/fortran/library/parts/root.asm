* F0 = the correctly rounded square root of F0, which is positive and
* normalised. Returns on R2.
ROOT     STD   0,RADICAND
         SR    4,4
         IC    4,RADICAND
         MVI   RADICAND,X'40'
         LD    2,RADICAND
         LDR   0,2                  a line comes within 12 per cent
         ME    0,=E'0.8889'
         AE    0,=E'0.2222'
         LA    5,24
         LA    4,65(,4)
         ST    4,ROOTCHAR
         TM    ROOTCHAR+3,1
         BO    ROOT1
         MVI   RADICAND,X'3F'       the power of 16 was odd
         LD    2,RADICAND
         HER   0,0
         HER   0,0
         LA    5,20
* Newton's rule, twice short and twice long.
ROOT1    LER   4,2
         DER   4,0
         AER   0,4
         HER   0,0
         LER   4,2
         DER   4,0
         AER   0,4
         HER   0,0
         LDR   4,2
         DDR   4,0
         ADR   0,4
         HDR   0,0
         DDR   2,0
         SDR   2,0
         HDR   2,2
         ADR   0,2
         CD    0,ROOTMAX            keep the characteristic at 40
         BNH   ROOT2
         LD    0,ROOTMAX
ROOT2    CD    0,=D'0.0625'
         BNL   ROOT3
         LD    0,=D'0.0625'
* As integers, the root Y is now right or one too low. It is too low if
* Y*Y + Y - X is negative. That is small, so 64 bits of it will do.
* With Y = A * 2**28 + B it is (A*A - X') * 2**56 + A*(2B+1) * 2**28
* + B*(B+1), where X' is X in units of 2**56.
ROOT3    STD   0,WORK
         L     0,RADICAND+4
         SLL   0,0(5)
         ST    0,RADICAND
         L     4,WORK
         L     5,WORK+4
         N     4,=X'00FFFFFF'
         SLDL  4,4
         SRL   5,4                  R4 = A, R5 = B
         LR    1,4
         MR    0,4
         SLL   1,24
         SL    1,RADICAND
         ST    1,RADICAND
         LR    1,5
         AR    1,5
         A     1,=F'1'
         MR    0,4
         SLDL  0,28
         AL    0,RADICAND
         LR    4,5
         A     5,=F'1'
         MR    4,4
         ALR   1,5
         BC    12,ROOT4             no carry
         AL    0,=F'1'
ROOT4    ALR   0,4
         LTR   0,0
         BNM   ROOT5
         AD    0,ROOTUNIT
         STD   0,WORK
ROOT5    L     4,ROOTCHAR
         SRL   4,1
         STC   4,WORK
         LD    0,WORK
         BR    2
*
RADICAND DS    D
ROOTMAX  DC    X'40FFFFFFFFFFFFFF'
ROOTUNIT DC    X'4000000000000001'
ROOTCHAR DS    F
