* The square root.
         ENTRY &D.SQRT
ORIGIN   DS    0D
         USING ORIGIN,15
&D.SQRT  BAL   0,ENTER
         BNM   SQRT1
         LA    0,251+&N             negative: take the magnitude
         SVC   10
         LPDR  0,0
SQRT1    BAL   2,ROOT
         B     RESULT
         COPY  ROOT
         COPY  FRAME
         END
