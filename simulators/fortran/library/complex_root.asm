* The modulus of a complex number, and its principal square root.
         ENTRY C&D.ABS,C&D.SQRT
ORIGIN   DS    0D
         USING ORIGIN,15
C&D.ABS  L     15,BASE-C&D.ABS(,15)
         BAL   0,ENTER
         BAL   2,BOTH
         BAL   2,NORM
         ST    4,SCALE
         BAL   2,ROOT
         LA    0,276+&N
         ST    0,TOOBIG
         BAL   3,RESCALE
         B     LEAVE
*
* The larger part is t = sqrt((|x| + |z|)/2), and the other is |y|/2t.
C&D.SQRT L     15,BASE-C&D.SQRT(,15)
         BAL   0,ENTER
         BAL   2,BOTH
         BAL   2,NORM
         LTDR  0,0
         BZ    LEAVE
         SRA   4,1
         ST    4,SCALE
         BAL   2,ROOT
         LD    2,X
         LPDR  2,2
         D&P   2,UNIT
         HDR   0,0
         HDR   2,2
         ADR   0,2
         BAL   2,ROOT
         BAL   2,UNSCALE
         STD   0,LARGER
         LD    0,Y
         LPDR  0,0
         DD    0,LARGER
         HDR   0,0
&S       BAL   2,ROUND
         LDR   2,0
         LD    0,LARGER
&S       BAL   2,ROUND
         TM    X,X'80'
         BZ    CSQRT1
         LDR   4,0
         LDR   0,2
         LDR   2,4
CSQRT1   TM    Y,X'80'
         BZ    LEAVE
         LCDR  2,2
         B     LEAVE
*
LARGER   DS    D
         COPY  NORM
         COPY  COMPLEX
         COPY  ROOT
         COPY  RESCALE
         COPY  FRAME
         END
