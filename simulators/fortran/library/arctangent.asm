* The arctangent of a number, and of a quotient in all four quadrants.
         ENTRY &D.ATAN,&D.ATAN2
ORIGIN   DS    0D
         USING ORIGIN,15
&D.ATAN  L     15,BASE-&D.ATAN(,15)
         BAL   0,ENTER
         LPER  0,0
         LA    2,SIGNED
         C&P   0,=D'1'
         BNH   ARCTAN
         L&P   0,=D'1'
         D&P   0,X
         LPER  0,0
         BAL   2,ARCTAN
         LA    1,HALFPI
         LA    2,SIGNED
         B     FROM
&D.ATAN2 L     15,BASE-&D.ATAN2(,15)
         BAL   0,ENTER
         L     4,4(,1)
         LA    3,DONE
         SDR   2,2
         A&P   2,0(,4)
         BNZ   ANGLE
         LTDR  0,0
         BNZ   ANGLE
         LA    0,255+&N
         B     FAIL
         COPY  ANGLE
         COPY  FRAME
         END
