* The error function and its complement: below 1.5 by the Taylor
* series of erf, above it by the continued fraction of erfc.
         ENTRY ERF,DERF,ERFC,DERFC
ORIGIN   DS    0D
         USING ORIGIN,15
ERF      L     15,BASE-ERF(,15)
         BAL   0,SHORT
         SR    8,8
         B     START1
DERF     L     15,BASE-DERF(,15)
         BAL   0,LONG
         SR    8,8
         B     START1
ERFC     L     15,BASE-ERFC(,15)
         BAL   0,SHORT
         LA    8,1
         B     START1
DERFC    L     15,BASE-DERFC(,15)
         BAL   0,LONG
         LA    8,1
START1   STD   0,SIGNED
         LPDR  0,0
         CD    0,=D'20'
         BL    START2
         LD    0,=D'20'             erfc is out of range by then
START2   STD   0,X
         SDR   2,2
         LDR   4,0
         SDR   6,6
         BAL   2,TIMES
         BAL   2,NEGATE
         STD   0,MINUSXX
         STD   2,MINUSXX+8
         LD    0,X
         CD    0,=D'1.5'
         BNL   TAIL
* The sum of x * (-x*x)**k / (k! * (2k+1)).
         LD    0,SIGNED
         SDR   2,2
         STD   2,K
         STD   0,TERM
         STD   2,TERM+8
SERIES   STD   0,SUM
         STD   2,SUM+8
         LD    0,TERM
         LD    2,TERM+8
         LD    4,MINUSXX
         LD    6,MINUSXX+8
         BAL   2,TIMES
         LD    4,K
         AD    4,=D'1'
         STD   4,K
         SDR   6,6
         BAL   2,OVER
         STD   0,TERM
         STD   2,TERM+8
         LD    4,K
         ADR   4,4
         AD    4,=D'1'
         SDR   6,6
         BAL   2,OVER
         LD    4,SUM
         LD    6,SUM+8
         BAL   2,PLUS
         LD    4,TERM
         LPDR  4,4
         MD    4,=D'1E19'
         CD    4,X
         BH    SERIES
         LD    4,FACTOR
         LD    6,FACTOR+8
         BAL   2,TIMES
         LTR   8,8
         BZ    DONE
         B     FROMONE
*
* x + (1/2)/(x + 1/(x + (3/2)/(x + ...))), from the inside out. Errors
* die away, so only the last steps need pairs.
TAIL     LD    4,=D'-160'
         DD    4,MINUSXX
         AD    4,=D'8'
         AW    4,UNITS
         AD    4,ZERO
TAIL1    LDR   2,4
         DDR   2,0
         AD    2,X
         LDR   0,2
         SD    4,=D'0.5'
         CD    4,=D'4'
         BH    TAIL1
         SDR   2,2
TAIL2    STD   4,K
         LDR   4,0
         LDR   6,2
         LD    0,K
         SDR   2,2
         BAL   2,OVER
         LD    4,X
         SDR   6,6
         BAL   2,PLUS
         LD    4,K
         SD    4,=D'0.5'
         BP    TAIL2
         STD   0,SUM
         STD   2,SUM+8
         LD    0,MINUSXX
         LD    2,MINUSXX+8
         BAL   3,EXPONENT
         LD    4,FACTOR
         LD    6,FACTOR+8
         BAL   2,TIMES
         BAL   2,HALVE
         LD    4,SUM
         LD    6,SUM+8
         BAL   2,OVER
         LTR   8,8
         BZ    TAIL3
         TM    SIGNED,X'80'
         BZ    DONE
* The rest take erfc of the magnitude from 1 or 2, so need it unscaled.
TAIL3    L     4,SCALE
         A     4,=F'65'
         BP    TAIL4
         SR    4,4
TAIL4    STC   4,POWER
         MD    0,POWER
         MD    2,POWER
         SR    0,0
         ST    0,SCALE
         LD    4,=D'2'
         LTR   8,8
         BNZ   FROM
         TM    SIGNED,X'80'
         BZ    FROMONE
         LD    4,=D'-1'
         B     ADD
FROMONE  LD    4,=D'1'
FROM     BAL   2,NEGATE
ADD      SDR   6,6
         BAL   2,PLUS
         B     DONE
*
SIGNED   DS    D
X        DS    D
K        DS    D
MINUSXX  DS    2D
TERM     DS    2D
SUM      DS    2D
POWER    DC    D'1'                 becomes 16**SCALE
* 2/sqrt(pi)
FACTOR   DC    X'41120DD750429B6D',X'3311AE3A914FED7F'
         COPY  EXPONENT
         COPY  TWOS
         COPY  PAIRS
         COPY  FRAME
         END
