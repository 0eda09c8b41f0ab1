* The complex exponential, sine and cosine.
         ENTRY C&D.EXP,C&D.SIN,C&D.COS
ORIGIN   DS    0D
         USING ORIGIN,15
* exp x * cos y + i exp x * sin y
C&D.EXP  L     15,BASE-C&D.EXP(,15)
         BAL   0,ENTER
         BAL   2,BOTH
         LA    0,271+&N
         ST    0,TOOBIG
         LDR   0,2
         LA    3,NOEXP
         BAL   2,REDUCE
         BAL   3,SINCOS
         LD    0,X
         SDR   2,2
         BAL   2,EXPONENT
         STD   0,COSHY
         B     PARTS
* sin x * cosh y + i cos x * sinh y, the cosine of x - pi/2
C&D.SIN  L     15,BASE-C&D.SIN(,15)
         BAL   0,ENTER
         BAL   2,BOTH
         LA    3,NOSINE
         BAL   2,REDUCE
         BCTR  4,0
         B     CIRCULAR
* cos x * cosh y - i sin x * sinh y
C&D.COS  L     15,BASE-C&D.COS(,15)
         BAL   0,ENTER
         BAL   2,BOTH
         LA    3,NOSINE
         BAL   2,REDUCE
CIRCULAR BAL   3,SINCOS
         LA    0,275+&N
         ST    0,TOOBIG
         LD    0,Y
         BAL   3,HALVES
         STD   0,RISING
         STD   2,FALLING
         BAL   2,SUM
         STD   0,COSHY
         LD    0,Y
         LPDR  0,0
         CE    0,=E'1'
         LA    2,SINH1
         BL    SMALLSNH
         LD    0,RISING
         LD    2,FALLING
         LCDR  2,2
SINH1    BAL   2,SUM
         TM    Y,X'80'
         BO    PARTS
         LCDR  0,0
* Returns COSHY * COSX + i F0 * SINX, times 16**SCALE.
PARTS    MD    0,SINX
         BAL   3,RESCALE
         STD   0,Y
         LD    0,COSHY
         MD    0,COSX
         BAL   3,RESCALE
         LD    2,Y
         B     LEAVE
NOEXP    LA    0,272+&N
         B     NOANGLE
NOSINE   LA    0,274+&N
NOANGLE  SDR   0,0
         SDR   2,2
         B     FAIL
*
RISING   DS    D
FALLING  DS    D
COSHY    DS    D
         COPY  COMPLEX
         COPY  HYPERBOLIC
         COPY  SINE_AND_COSINE
         COPY  STEP
         COPY  RESCALE
         COPY  FRAME
         END
