* Natural and common logarithms.
         ENTRY &A.LOG,&A.LOG10
ORIGIN   DS    0D
         USING ORIGIN,15
&A.LOG   L     15,BASE-&A.LOG(,15)
         BAL   0,ENTER
         LA    2,DONE
         BP    LOG
         B     NOLOG
&A.LOG10 L     15,BASE-&A.LOG10(,15)
         BAL   0,ENTER
         LA    2,COMMON
         BP    LOG
NOLOG    LA    0,253+&N
         SVC   10
         LPDR  0,0                  negative: take the magnitude
         BP    LOG
         LD    0,LARGEST            zero: minus the largest number
         LNDR  0,0
         B     LEAVE
COMMON   LD    4,LOG10E
         LD    6,LOG10E+8
         BAL   2,TIMES
         B     DONE
         COPY  LOG10E
         COPY  LOGARITHM
         COPY  STEP
         COPY  TIMES
         COPY  FRAME
         END
