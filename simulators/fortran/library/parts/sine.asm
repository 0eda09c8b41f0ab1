* With the angle F0 = n * pi/2 + r, sets R4 to n and F0 to r. Returns on
* R2; or on R3, if the angle is so large that its last place is near pi.
REDUCE   LP&P.R 2,0
&S       CE    2,=E'823549.6'       2**18 * pi
&L       CD    2,=D'3.537E15'       2**50 * pi
         BCR   11,3
         SR    4,4
         LD    2,=D'0'
* Six digits of n a pass, so that two of its products are exact.
REDUCE1  L&P.R 4,0
&L       ADR   4,2
         LPER  6,4
         CE    6,=E'0.82'
         BNH   REDUCE3
         ME    6,=E'0.636619772'
         AE    6,=E'0.5'
         AU    6,=X'46000000'
         STE   6,HEAD
&S       L     1,HEAD
&L       LD    6,HEAD
&L       AW    6,=X'4E00000000000000'
&L       STD   6,WORK
&L       L     1,WORK+4
&L       LD    6,HEAD
         LTER  4,4
         BP    REDUCE2
         LCER  6,6
         LCR   1,1
REDUCE2  AR    4,1
         LER   4,6
         ME    4,QUADRANT
         SDR   0,4
         LER   4,6
         ME    4,QUADRANT+8
         SDR   0,4
         M&P   6,QUADRANT+16
         SDR   2,6
&L       B     REDUCE1
REDUCE3  ADR   0,2
         BR    2
*
* F0 = the cosine or the sine of R4 * pi/2 + F0. Returns on R2.
COSINE   LA    4,1(,4)
SINE     ST    4,WORK
         L&P.R 4,0
         M&P.R 4,4
         TM    WORK+3,1
         BO    SINE1
         COPY  SINTERMS
         M&P.R 6,4
         M&P.R 6,0
         B     SINE2
SINE1    DS    0H
         COPY  COSTERMS
         M&P.R 6,4
         M&P.R 6,4
         HDR   4,4
         SDR   6,4
         LD    0,=D'1'
SINE2    LDR   2,6
         TM    WORK+3,2
         BZ    SUM
         LCDR  0,0
         LCDR  2,2
         B     SUM
         COPY  QUADRANT
