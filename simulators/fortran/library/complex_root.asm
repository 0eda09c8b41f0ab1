* The modulus of a complex number, and its principal square root.
         ENTRY CABS,CDABS,CSQRT,CDSQRT
ORIGIN   DS    0D
         USING ORIGIN,15
CABS     L     15,BASE-CABS(,15)
         BAL   0,SHORT
         B     MODULUS
CDABS    L     15,BASE-CDABS(,15)
         BAL   0,LONG
MODULUS  BAL   3,BOTH
         BAL   3,NORM
         BAL   3,PAIRROOT
         ST    8,SCALE
         LA    0,276
         ST    0,TOOBIG
         B     DONE
*
* The larger part is t = sqrt((|x| + |z|)/2), and the other is |y|/2t.
CSQRT    L     15,BASE-CSQRT(,15)
         BAL   0,SHORT
         B     CSQRT1
CDSQRT   L     15,BASE-CDSQRT(,15)
         BAL   0,LONG
CSQRT1   BAL   3,BOTH
         BAL   3,NORM
         LTDR  0,0
         BZ    LEAVE
         BAL   3,PAIRROOT
         LD    4,RE
         LPDR  4,4
         DD    4,UNIT
         SDR   6,6
         BAL   2,PLUS
         BAL   2,HALVE
         BAL   3,PAIRROOT
         STD   0,T
         STD   2,T+8
         SRA   8,1
         ST    8,SCALE
         BAL   2,ROUND
         STD   0,LARGER
         LD    0,IM                 scaled, so as to keep its tail
         STD   0,WORK
         IC    4,IM
         N     4,=F'127'
         S     4,=F'64'
         SR    4,8
         ST    4,SCALE
         MVI   WORK,X'40'
         LD    0,WORK
         AD    0,ZERO
         SDR   2,2
         BAL   2,HALVE
         LD    4,T
         LD    6,T+8
         BAL   2,OVER
         BAL   2,ROUND
         LDR   2,0
         LD    0,LARGER
         TM    RE,X'80'
         BZ    CSQRT2
         LDR   0,2
         LD    2,LARGER
CSQRT2   TM    IM,X'80'
         BZ    LEAVE
         LCDR  2,2
         B     LEAVE
*
T        DS    2D
LARGER   DS    D
         COPY  NORM
         COPY  COMPLEX
         COPY  PAIRROOT
         COPY  PAIRS
         COPY  FRAME
         END
