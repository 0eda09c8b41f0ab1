* The exponential. Above 174.673 the result is the largest number.
         ENTRY &D.EXP
ORIGIN   DS    0D
         USING ORIGIN,15
&D.EXP   BAL   0,ENTER
         LA    0,252+&N
         ST    0,TOOBIG
         LD    2,=D'0'
         BAL   2,EXPONENT
         BAL   3,RESCALE
         B     LEAVE
         COPY  EXPONENT
         COPY  STEP
         COPY  RESCALE
         COPY  FRAME
         END
