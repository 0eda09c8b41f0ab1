* (F0,F2) = log((F0,F2) * 2**(R5/16)), for positive F0. Returns on R3.
* Needs TWOS. With the fraction m scaled to lie from 1 to 16, and c the
* nearest 2**(n/16), log(m/c) = 2 artanh(s) where s = (m-c)/(m+c).
LOG      DDR   2,0
         STD   2,LOGTAIL            what the correction adds
         STD   0,LOGM
         SR    4,4
         IC    4,LOGM
         S     4,=F'65'
         SLA   4,6
         AR    5,4
         MVI   LOGM,X'41'
         LD    0,LOGM
         LA    4,8                  n at the middle of m's octave
LOG1     CE    0,=E'2'
         BL    LOG2
         HER   0,0
         LA    4,16(,4)
         B     LOG1
LOG2     LDR   2,0
         SE    0,=E'1.414214'
         AE    2,=E'1.414214'
         DER   0,2
         ME    0,=E'46.5'           about 32/log(2)
         AD    0,=D'0.5'
         AW    0,BIAS
         STD   0,WORK
         AH    4,WORK+6
         AR    5,4
         A     5,BIAS+4
         ST    5,WORK+4
         LD    0,WORK
         SD    0,BIAS
         STD   0,LOGN               all the sixteenths
         BAL   2,TWOTO
         LD    0,LOGM
         SDR   2,2
         BAL   2,PLUS
         STD   0,LOGSUM
         STD   2,LOGSUM+8
         BAL   2,TWOTO
         LD    0,LOGM
         SDR   0,4
         ADR   0,0
         LCDR  2,6
         ADR   2,2
         BAL   2,TIDY
         LD    4,LOGSUM
         LD    6,LOGSUM+8
         BAL   2,OVER               2s
         LDR   4,0
         MDR   4,4
         LA    1,LOGTERMS
         LA    0,5
         BAL   2,HORNER
         MDR   6,4
         MDR   6,0
         ADR   2,6
         AD    2,LOGTAIL
         LD    4,LOGN
         LDR   6,4
         MD    4,STEP
         MD    6,STEP+8
         BAL   2,PLUS
         BR    3
*
LOGM     DS    D
LOGN     DS    D
LOGTAIL  DS    D
LOGSUM   DS    2D
* 1/((2k+1) * 4**k) for k = 5 down to 1.
LOGTERMS DC    D'8.8778409090909090909E-5'
         DC    D'4.3402777777777777778E-4'
         DC    D'2.2321428571428571429E-3'
         DC    D'1.2500000000000000000E-2'
         DC    D'8.3333333333333333333E-2'
