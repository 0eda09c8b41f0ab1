* Sets the pairs SINHX and COSHX to sinh F0 and cosh F0, each over
* 16**SCALE. Returns on R6. Needs EXPONENT.
HYPER    STD   0,HYPERX
         LPDR  0,0
         SDR   2,2
         BAL   3,EXPONENT
         BAL   2,HALVE
         STD   0,SINHX
         STD   2,SINHX+8
         L     4,SCALE
         SLA   4,1
         C     4,=F'40'
         BNH   HYPER1
         LA    4,40                 exp(-x) is negligible
HYPER1   LA    0,64
         SR    0,4
         STC   0,QUARTER
         LDR   4,0
         LDR   6,2
         LD    0,QUARTER
         SDR   2,2
         BAL   2,OVER
         STD   0,FALLING
         STD   2,FALLING+8
         LD    4,SINHX
         LD    6,SINHX+8
         BAL   2,PLUS
         STD   0,COSHX
         STD   2,COSHX+8
         LD    0,HYPERX
         LPDR  4,0
         CD    4,=D'0.125'
         BL    HYPER2
         LD    0,SINHX
         LD    2,SINHX+8
         LD    4,FALLING
         LD    6,FALLING+8
         BAL   2,MINUS
         TM    HYPERX,X'80'
         BZ    HYPER3
         BAL   2,NEGATE
         B     HYPER3
* Near zero the difference would cancel. SCALE is 0 here.
HYPER2   MDR   4,4
         LA    1,SNHTERMS
         LA    0,5
         BAL   2,HORNER
         MDR   6,4
         MDR   6,0
         LDR   2,6
         BAL   2,TIDY
HYPER3   STD   0,SINHX
         STD   2,SINHX+8
         BR    6
*
HYPERX   DS    D
SINHX    DS    2D
COSHX    DS    2D
FALLING  DS    2D                   exp(-x)/2
QUARTER  DC    D'0.25'              becomes 0.25/16**(2*SCALE)
* The Taylor series of sinh x - x, in x**2, highest first.
SNHTERMS DC    D'2.5052108385441718775E-8'
         DC    D'2.7557319223985890653E-6'
         DC    D'1.9841269841269841270E-4'
         DC    D'8.3333333333333333333E-3'
         DC    D'1.6666666666666666667E-1'
