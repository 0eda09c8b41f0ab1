* (F0,F2) = the angle of the point that is F2 across and F0 up, and is
* not the origin. Returns on R3.
ANGLE    STE   0,UP
         STE   2,ACROSS
         LPDR  0,0
         LPDR  2,2
         CDR   0,2
         BH    ANGLE1
         D&P.R 0,2
         BAL   2,ARCTAN
         B     ANGLE2
ANGLE1   D&P.R 2,0
         LDR   0,2
         BAL   2,ARCTAN
         LA    1,HALFPI
         BAL   2,FROM
ANGLE2   TM    ACROSS,X'80'
         BZ    ANGLE3
         LA    1,PI
         BAL   2,FROM
ANGLE3   TM    UP,X'80'
         BCR   8,3
         LCDR  0,0
         LCDR  2,2
         BR    3
*
UP       DS    E
ACROSS   DS    E
         COPY  ARCTANGENT
         COPY  FROM
         COPY  HALFPI
         COPY  PI
