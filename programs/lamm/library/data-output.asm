# Data Output No. 2 (12.1), as far as Lamm's program uses it. Our reconstruction: we did not have the original.
#
# Call:    R1305 U1300 Z0119, with a number @19 in the accumulator. The third word is skipped: one number
#          at q 19 is all that this version types.
# Result:  six columns for the whole part, a point, three decimals, a minus sign or a space, and a tab.
#
# The rounding constant is FITTED to Lamm's published page, not recovered. Half a digit would be 1024,
# and types 2178.333 where the page has 2178.334. Anything from 1032 to 2047 gives all 17 published means.

DIGITS   EQU  2200
TYPED    EQU  2230
COLUMNS  EQU  2231
BLANKS   EQU  2232

         POOL 1300 1463
ROUNDING CELL 1088@30         # 17/32 of the last digit
NUMBER   CELL
MINUS    CELL                 # minus the magnitude: -2^19 has no positive counterpart
WHOLE    CELL
DECIMALS CELL                 # in thousandths

         ORG  1300
         C    NUMBER
         B    CALLER
         A    =1@29
         Y    EXIT
         U    BEGIN
CALLER   Z    []              # 1305

BEGIN    B    NUMBER
         T    SPLIT
         M    =-1@0
SPLIT    H    MINUS
         M    =-1@11
         C    WHOLE
         B    MINUS
         M    =-1@0
         E    =2047@30        # the fraction, in units of 1/2048
         N    =500@30         # times 1000
         A    ROUNDING
         M    =1@11
         H    DECIMALS
         S    =1000@30
         T    TYPE
         C    DECIMALS        # rounded up to the next whole number
         B    WHOLE
         A    =1@30
         C    WHOLE

TYPE     B    =5@29
         C    BLANKS
         B    =-6@29
         C    COLUMNS
         B    WHOLE
         D    =1000000@30
         R    TYPED
         U    DIGITS
         P    "."
         B    =-3@29
         C    COLUMNS
         Z    00??
         B    DECIMALS
         D    =1000@30
         R    TYPED
         U    DIGITS
         B    NUMBER
         T    NEGATIVE
         P    " "
         U    WAIT
NEGATIVE P    "-"
WAIT     Z    00??
         P    <tab>
         Z    00??
EXIT     U    []
