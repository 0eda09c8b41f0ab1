* SINX and COSX = the sine and cosine of R4 * pi/2 + F0. Returns on R3.
SINCOS   STD   0,COSX
         BAL   2,SINE
         STD   0,SINX
         LD    0,COSX
         BAL   2,COSINE
         STD   0,COSX
         BR    3
*
SINX     DS    D
COSX     DS    D
         COPY  SINE
