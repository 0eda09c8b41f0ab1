* A real base to a real power: exp(y * log x).
         ENTRY &R.POW&R.#
ORIGIN   DS    0D
         USING ORIGIN,15
&R.POW&R.# L     15,BASE-&R.POW&R.#(,15)
         BAL   0,ENTER
         L     4,4(,1)
         SDR   2,2
         A&P   2,0(,4)
         STD   2,Y
         LTDR  0,0
         BP    POWER2
         BM    POWER1
         LTDR  2,2                  zero needs a positive power
         BP    LEAVE
&S       LA    0,244
&L       LA    0,245
         B     FAIL
POWER1   LA    0,253+&N             negative: take the magnitude
         SVC   10
         LPDR  0,0
POWER2   LPER  2,2
         CE    2,=E'1E30'
         BNH   POWER3
         NI    Y,X'80'              so that the product cannot overflow
         OI    Y,X'59'
POWER3   BAL   2,LOG
         LD    4,Y
         SDR   6,6
         BAL   2,TIMES
         LA    0,252+&N
         ST    0,TOOBIG
         BAL   2,EXPONENT
         BAL   3,RESCALE
         B     LEAVE
*
Y        DS    D
         COPY  LOGARITHM
         COPY  EXPONENT
         COPY  STEP
         COPY  TIMES
         COPY  RESCALE
         COPY  FRAME
         END
