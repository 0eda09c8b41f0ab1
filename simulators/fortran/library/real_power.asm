* A real base to a real power: exp(y * log(x)), rounded once.
         ENTRY RPOWR#,DPOWD#
ORIGIN   DS    0D
         USING ORIGIN,15
RPOWR#   L     15,BASE-RPOWR#(,15)
         BAL   0,SHORT
         LA    8,244
         B     POWER
DPOWD#   L     15,BASE-DPOWD#(,15)
         BAL   0,LONG
         LA    8,245
POWER    STD   0,X
         L     4,4(,1)
         BAL   2,FETCH
         STD   0,Y
         LD    2,X
         LTDR  2,2
         BP    POWER2
         BM    POWER1
         LTDR  0,0                  zero needs a positive power
         LD    0,ZERO
         BP    LEAVE
         LR    0,8
         SVC   10
         B     LEAVE
POWER1   LA    0,253(,7)            negative: take the magnitude
         SVC   10
POWER2   LPDR  4,0
         CD    4,=D'1E30'
         BNH   POWER3
         DDR   0,4                  so that the product cannot overflow
         MD    0,=D'1E30'
         STD   0,Y
POWER3   LPDR  0,2
         SDR   2,2
         SR    5,5
         BAL   3,LOG
         LD    4,Y
         SDR   6,6
         BAL   2,TIMES
         LA    0,252
         ST    0,TOOBIG
         BAL   3,EXPONENT
         B     DONE
*
X        DS    D
Y        DS    D
         COPY  LOGARITHM
         COPY  EXPONENT
         COPY  TWOS
         COPY  PAIRS
         COPY  FRAME
         END
