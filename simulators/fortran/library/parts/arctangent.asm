* (F0,F2) = atan F0, for F0 from 0 to 1. Returns on R2. With c the
* nearest sixteenth, atan t = atan c + atan((t-c)/(1+t*c)). Below 3/32
* that would cancel, and c is 0.
ARCTAN   SR    4,4
         CE    0,=E'0.09375'
         BL    ARCTAN1
&L       SDR   2,2
         LER   2,0
         AE    2,=E'0.03125'
         AU    2,=X'45000000'
         STE   2,WORK
         IC    4,WORK+3
         AE    2,=E'0'              c
         L&P.R 4,0
         M&P.R 4,2
         A&P   4,=D'1'
         S&P.R 0,2
         D&P.R 0,4
ARCTAN1  L&P.R 4,0
         M&P.R 4,4
         COPY  ATNTERMS
         M&P.R 6,4
         M&P.R 6,0
         LDR   2,6
         SLA   4,&W
         BCR   8,2
&L       AD    2,ANGLES+8(4)
         ADR   2,0
         LD    0,ANGLES(4)
         BR    2
         COPY  ANGLES
