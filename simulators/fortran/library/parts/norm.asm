* (F0,F2) = (RE**2 + IM**2) / UNIT**2, where UNIT = 16**R8 is an even
* power of 16 near the larger part. Returns on R3.
NORM     IC    0,RE
         N     0,=F'127'
         IC    8,IM
         N     8,=F'127'
         CR    8,0
         BNL   NORM1
         LR    8,0
NORM1    O     8,=F'1'
         STC   8,UNIT
         S     8,=F'65'
         LD    0,IM
         DD    0,UNIT
         SDR   2,2
         LDR   4,0
         SDR   6,6
         BAL   2,TIMES
         STD   0,IMSQUARE
         STD   2,IMSQUARE+8
         LD    0,RE
         DD    0,UNIT
         SDR   2,2
         LDR   4,0
         SDR   6,6
         BAL   2,TIMES
         LD    4,IMSQUARE
         LD    6,IMSQUARE+8
         BAL   2,PLUS
         BR    3
*
UNIT     DC    D'1'
IMSQUARE DS    2D
