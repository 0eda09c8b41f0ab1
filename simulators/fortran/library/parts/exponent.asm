* (F0,F2) * 16**SCALE = exp(F0,F2). Returns on R3. Needs TWOS.
* With x = n * log(2)/16 + r, that is 2**(n/16) * exp(r).
EXPONENT LPDR  4,0
         CD    4,=D'400'
         BNH   EXPON1
         DDR   0,4                  far out of range: 400 will do
         MD    0,=D'400'
         SDR   2,2
EXPON1   LDR   4,0
         ME    4,=E'23.08312'
         AD    4,=D'0.5'
         AW    4,BIAS
         STD   4,WORK
         SD    4,BIAS               n
         L     4,WORK+4
         LR    5,4
         SRL   5,6
         S     5,=F'1024'
         ST    5,SCALE
         N     4,=F'63'
         LDR   6,4
         MD    4,STEP
         MD    6,STEP+8
         SDR   0,4
         SDR   2,6
         BAL   2,TIDY               r
         LDR   4,0
         LA    1,EXPTERMS
         LA    0,8
         BAL   2,HORNER
         MDR   6,4
         MDR   6,4
         LD    4,=D'1'
         BAL   2,PLUS
         BAL   2,TWOTO
         BAL   2,TIMES
         BR    3
*
* 1/k! for k = 9 down to 2.
EXPTERMS DC    D'2.7557319223985890653E-6'
         DC    D'2.4801587301587301587E-5'
         DC    D'1.9841269841269841270E-4'
         DC    D'1.3888888888888888889E-3'
         DC    D'8.3333333333333333333E-3'
         DC    D'4.1666666666666666667E-2'
         DC    D'1.6666666666666666667E-1'
         DC    D'5.0000000000000000000E-1'
