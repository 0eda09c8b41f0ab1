* (F0,F2) = log F0, for a positive and normalised F0 of the module's
* precision. From LOGTIMES, the argument is F0 * 2**(R4/8). Returns on
* R2. Needs STEP.
*
* With x = 2**n * (1 + f), s = f/(2 + f) and h = f*f/2,
* log x = n * log 2 + f - h + s * (h + s*s * P(s*s)).
LOG      SR    4,4
LOGTIMES ST&P  0,WORK
         SR    1,1
         IC    1,WORK
         SLL   1,5
         AR    4,1
         SR    1,1
         IC    1,WORK+1
         SRL   1,3
         IC    1,OCTAVES(1)
         SR    4,1
         MVI   WORK,X'40'
         L&P   0,WORK
         S&P   0,CENTRES(1)
         M&P   0,DOUBLES(1)         f, exactly
         L&P   4,=D'2'
         A&P.R 4,0
         L&P.R 2,0
         D&P.R 2,4
         L&P.R 4,2
         M&P.R 4,4
         COPY  LOGTERMS
         M&P.R 6,4
         L&P.R 4,0
         M&P.R 4,4
         HDR   4,4
         A&P.R 6,4
         M&P.R 2,6
         SDR   2,4
         A     4,=X'46007800'       32768, less the characteristic's bias
         ST    4,HEAD
         L&P   6,HEAD
         SE    6,=E'32768'          8n
         LER   4,6
         ME    4,STEP
         M&P   6,STEP+8
         ADR   2,6
&L       LDR   6,0
         ADR   0,4
&L       SDR   4,0
&L       ADR   4,6                  what the addition dropped
&L       ADR   2,4
         BR    2
*
* By a fraction's first five bits, 8 times the doublings that bring it
* between 3/4 and 3/2.
OCTAVES  DC    3X'20',3X'18',6X'10',12X'08',8X'00'
CENTRES  DC    D'1',D'0.5',D'0.25',D'0.125',D'0.0625'
DOUBLES  DC    D'1',D'2',D'4',D'8',D'16'
