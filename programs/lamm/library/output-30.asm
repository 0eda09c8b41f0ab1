# Output "30". Our reconstruction: we did not have the original.
#
# Call:    R2651 U2500, with an integer @30 in the accumulator.
# Result:  types it exactly in ten columns, right-aligned; then a minus sign or a space; then a tab.
#
# A fraction holds too few digits for the whole number, so it is typed as two halves of five.

DIGITS   EQU  2200
TYPED    EQU  2230
COLUMNS  EQU  2231
BLANKS   EQU  2232

         POOL 2500 2663
NUMBER   CELL
MINUS    CELL                 # minus the magnitude: -2^30 has no positive counterpart
UPPER    CELL
LOWER    CELL

         ORG  2500
         H    NUMBER
         T    SPLIT
         M    =-1@0
SPLIT    H    MINUS
         M    =-1@5           # 100000 is 32 times 3125
         D    =3125@16        # 16 bits of fraction: too many for rounding to reach the next integer
         E    =-1@14
         M    =1@16
         H    UPPER
         N    =50000@30       # times 100000
         A    MINUS
         M    =-1@0
         C    LOWER
         B    =9@29
         C    BLANKS
         B    =-5@29
         C    COLUMNS
         B    UPPER
         D    =100000@30
         R    TYPED
         U    DIGITS
         B    =-5@29
         C    COLUMNS
         B    LOWER
         D    =100000@30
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
         U    EXIT

         ORG  2651
EXIT     U    []
