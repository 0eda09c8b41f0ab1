* Takes ROOT's 32 bits in F0 to the correctly rounded long number. The
* guess is put above the root and below 1, so no digit is shifted out.
         AD    0,=X'3810000000000000'
         CD    0,=X'40FFFFFFFFFFFFFF'
         BNH   ROOT2
         LD    0,=X'40FFFFFFFFFFFFFF'
ROOT2    LD    2,RADICAND
         DDR   2,0
         SDR   2,0
         HDR   2,2
         ADR   0,2
         CE    0,=E'0.0625'
         BNL   ROOT3
         LD    0,=D'0.0625'
* As integers, the root Y is now right or one too low. It is too low if
* Y*Y + Y - X is negative. That is small, so 64 bits of it will do.
* With Y = A * 2**28 + B it is (A*A - X') * 2**56 + A*(2B+1) * 2**28
* + B*(B+1), where X' is X in units of 2**56.
ROOT3    STD   0,WORK
         ST    5,40(,13)
         L     0,RADICAND+4
         SLL   0,20
         TM    ROOTCHAR+3,1
         BZ    ROOT4
         SLL   0,4
ROOT4    ST    0,RADICAND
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
         L     5,40(,13)
         BC    12,ROOT5             no carry
         AL    0,=F'1'
ROOT5    ALR   0,4
         LTR   0,0
         BNM   ROOT6
         AD    0,=X'4000000000000001'
ROOT6    DS    0H
