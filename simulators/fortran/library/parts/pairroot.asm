* (F0,F2) = its square root, by one more step of Newton's rule.
* Returns on R3.
PAIRROOT LTDR  0,0
         BCR   8,3
         STD   0,SQUARE
         STD   2,SQUARE+8
         BAL   2,ROOT
         STD   0,GUESS
         LDR   4,0
         SDR   6,6
         LD    0,SQUARE
         LD    2,SQUARE+8
         BAL   2,OVER
         SD    0,GUESS
         ADR   2,0
         HDR   2,2
         LD    0,GUESS
         BAL   2,TIDY
         BR    3
*
SQUARE   DS    2D
GUESS    DS    D
         COPY  ROOT
