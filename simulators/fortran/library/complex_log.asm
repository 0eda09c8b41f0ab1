* The principal logarithm of a complex number.
         ENTRY C&D.LOG
ORIGIN   DS    0D
         USING ORIGIN,15
C&D.LOG  L     15,BASE-C&D.LOG(,15)
         BAL   0,ENTER
         BAL   2,BOTH
         BNZ   CLOG1
         LTDR  0,0
         BNZ   CLOG1
         LD    0,LARGEST
         LNDR  0,0
         LA    0,273+&N
         B     FAIL
CLOG1    LDR   0,2
         LD    2,X
         BAL   3,ANGLE
         BAL   2,SUM
&S       BAL   2,ROUND
         STD   0,PHASE
         BAL   2,NORM
         SLA   4,6                  UNIT**2, in eighths of a bit
         BAL   3,WIDELOG
         BAL   2,SUM
         HDR   0,0
&S       BAL   2,ROUND
         LD    2,PHASE
         B     LEAVE
*
PHASE    DS    D
         COPY  NORM
         COPY  COMPLEX
         COPY  ANGLE
         COPY  WIDE_LOG
         COPY  STEP
         COPY  FRAME
         END
