* EXIT, the tests of the error indicators, and the sense lights.
         ENTRY EXIT,OVERFL,DVCHK,SLITE,SLITET
EXIT     ST    14,12(,13)
         SR    0,0
         SR    1,1
         SVC   8                    STOP, with nothing to show
         BR    14
*
* J = 1 after an overflow, 3 after an underflow, otherwise 2.
OVERFL   SR    0,0
         SVC   12
         L     1,0(,1)
         ST    0,0(,1)
         BR    14
* J = 1 after a division by zero, otherwise 2.
DVCHK    LA    0,1
         SVC   12
         L     1,0(,1)
         ST    0,0(,1)
         BR    14
*
* Turns light I on, or all four off if I is 0.
         USING SLITE,15
SLITE    ST    14,12(,13)
         L     1,0(,1)
         L     1,0(,1)
         CL    1,FOUR
         BH    SLITE2
         LTR   1,1
         BNZ   SLITE1
         ST    1,LIGHTS
         BR    14
SLITE1   LA    1,LIGHTS-1(1)
         MVI   0(1),1
         BR    14
SLITE2   LA    0,216
         SVC   10
         BR    14
*
* J = 1 if light I was on, otherwise 2. Turns it off.
         USING SLITET,15
SLITET   ST    14,12(,13)
         L     0,4(,1)
         ST    0,ANSWER
         L     1,0(,1)
         L     1,0(,1)
         BCTR  1,0
         CL    1,FOUR
         BL    SLITET1
         LA    0,216
         SVC   10
         LA    0,2
         B     SLITET3
SLITET1  LA    1,LIGHTS(1)
         LA    0,2
         CLI   0(1),0
         BE    SLITET3
         LA    0,1
         MVI   0(1),0
SLITET3  L     1,ANSWER
         ST    0,0(,1)
         BR    14
*
FOUR     DC    F'4'
LIGHTS   DC    F'0'
ANSWER   DS    F
         END
