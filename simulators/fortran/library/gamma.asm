* The gamma function and its logarithm, by Stirling's series at an
* argument raised to 12 or more.
         ENTRY GAMMA,DGAMMA,ALGAMA,DLGAMA
ORIGIN   DS    0D
         USING ORIGIN,15
GAMMA    L     15,BASE-GAMMA(,15)
         BAL   0,SHORT
         B     GAMMA1
DGAMMA   L     15,BASE-DGAMMA(,15)
         BAL   0,LONG
GAMMA1   LA    0,290
         ST    0,TOOBIG
         CD    0,=X'0210000000000000' 2**-252
         BNH   RANGE
         CD    0,=D'57.5744'
         BNL   RANGE
         BAL   6,STIRLING
         BAL   3,EXPONENT
         LD    4,PRODUCT
         LD    6,PRODUCT+8
         BAL   2,OVER
         B     DONE
RANGE    LD    0,LARGEST
         B     FAIL
*
ALGAMA   L     15,BASE-ALGAMA(,15)
         BAL   0,SHORT
         B     LGAMMA
DLGAMA   L     15,BASE-DLGAMA(,15)
         BAL   0,LONG
LGAMMA   LA    0,291
         BNP   RANGE
         CD    0,=D'4.2913E73'
         BNL   RANGE
         LA    8,NEAR1
         LDR   4,0
         SD    4,=D'1'
         LPDR  2,4
         CD    2,=D'0.015625'
         BL    NEARZERO
         LA    8,NEAR2
         LDR   4,0
         SD    4,=D'2'
         LPDR  2,4
         CD    2,=D'0.015625'
         BL    NEARZERO
         BAL   6,STIRLING
         STD   0,Z
         STD   2,Z+8
         LD    0,PRODUCT
         LD    2,PRODUCT+8
         SR    5,5
         BAL   3,LOG
         BAL   2,NEGATE
         LD    4,Z
         LD    6,Z+8
         BAL   2,PLUS
         B     DONE
* Beside its two zeros, the Taylor series at R8 in the distance F4.
NEARZERO STD   4,Z
         LA    1,16(,8)
         LA    0,10
         BAL   2,HORNER
         MDR   6,4
         LD    0,0(,8)
         LD    2,8(,8)
         LDR   4,6
         SDR   6,6
         BAL   2,PLUS
         LD    4,Z
         SDR   6,6
         BAL   2,TIMES
         B     DONE
*
* (F0,F2) = log gamma(z), where z = x + n and PRODUCT is
* x * (x+1) * ... * (x+n-1). Returns on R6.
STIRLING SDR   2,2
         LD    4,=D'1'
         STD   4,PRODUCT
         STD   2,PRODUCT+8
RAISE    STD   0,Z
         STD   2,Z+8
         CD    0,=D'12'
         BNL   RAISED
         LD    4,PRODUCT
         LD    6,PRODUCT+8
         BAL   2,TIMES
         STD   0,PRODUCT
         STD   2,PRODUCT+8
         LD    0,Z
         LD    2,Z+8
         LD    4,=D'1'
         SDR   6,6
         BAL   2,PLUS
         B     RAISE
* (z - 1/2) * (log z - 1) + (log(2 pi) - 1)/2 + 1/(12z) - ...
RAISED   LD    4,=D'0.5'
         SDR   6,6
         BAL   2,MINUS
         STD   0,SUM
         STD   2,SUM+8
         LD    0,Z
         LD    2,Z+8
         SR    5,5
         BAL   3,LOG
         LD    4,=D'1'
         SDR   6,6
         BAL   2,MINUS
         LD    4,SUM
         LD    6,SUM+8
         BAL   2,TIMES
         LD    4,CONSTANT
         LD    6,CONSTANT+8
         BAL   2,PLUS
         STD   0,SUM
         STD   2,SUM+8
         LD    4,=D'1'
         DD    4,Z
         MDR   4,4
         LA    1,STRTERMS
         LA    0,9
         BAL   2,HORNER
         MDR   6,4
         LD    0,TWELFTH
         LD    2,TWELFTH+8
         ADR   2,6
         LD    4,Z
         LD    6,Z+8
         BAL   2,OVER
         LD    4,SUM
         LD    6,SUM+8
         BAL   2,PLUS
         BR    6
*
Z        DS    2D
PRODUCT  DS    2D
SUM      DS    2D
CONSTANT DC    X'406B3F8E4325F5A5',X'323494BC90014419'
TWELFTH  DC    X'4015555555555555',X'3255555555555555'
* Bernoulli's B(2k)/(2k*(2k-1)) for k = 10 down to 2.
STRTERMS DC    D'-1.3924322169059011164E0'
         DC    D'1.7964437236883057316E-1'
         DC    D'-2.9550653594771241830E-2'
         DC    D'6.4102564102564102564E-3'
         DC    D'-1.9175269175269175269E-3'
         DC    D'8.4175084175084175084E-4'
         DC    D'-5.9523809523809523810E-4'
         DC    D'7.9365079365079365079E-4'
         DC    D'-2.7777777777777777778E-3'
* Minus Euler's constant, then (-1)**k * zeta(k)/k for k = 11 to 2.
NEAR1    DC    X'C093C467E37DB0C7',X'B2A4D1BE3F810152'
         DC    D'-9.0954017145829042233E-2'
         DC    D'1.0009945751278180853E-1'
         DC    D'-1.1133426586956469049E-1'
         DC    D'1.2550966952474304242E-1'
         DC    D'-1.4404989676884611812E-1'
         DC    D'1.6955717699740818995E-1'
         DC    D'-2.0738555102867398527E-1'
         DC    D'2.7058080842778454788E-1'
         DC    D'-4.0068563438653142847E-1'
         DC    D'8.2246703342411321824E-1'
* The same with 1 added to the first, and zeta(k) - 1 for zeta(k).
NEAR2    DC    X'406C3B981C824F38',X'325B2E41C07EFEAD'
         DC    D'-4.4926236738133141700E-5'
         DC    D'9.9457512781808533715E-5'
         DC    D'-2.2315475845357937976E-4'
         DC    D'5.0966952474304242234E-4'
         DC    D'-1.1927539117032609771E-3'
         DC    D'2.8905103307415232858E-3'
         DC    D'-7.3855510286739852663E-3'
         DC    D'2.0580808427784547879E-2'
         DC    D'-6.7352301053198095133E-2'
         DC    D'3.2246703342411321824E-1'
         COPY  LOGARITHM
         COPY  EXPONENT
         COPY  TWOS
         COPY  PAIRS
         COPY  FRAME
         END
