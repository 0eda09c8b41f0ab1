# Integer Printout. Our reconstruction: we did not have the original.
#
# Call:    R1056 U1000, with an integer @29 in the accumulator.
# Result:  types it in four columns, right-aligned, and a tab. A number outside 0 to 9999, which Lamm's
#          program does not produce from sound data, is handed to Output "30".

DIGITS   EQU  2200
TYPED    EQU  2230
COLUMNS  EQU  2231
BLANKS   EQU  2232

         POOL 1000 1058
NUMBER   CELL

         ORG  1000
         H    NUMBER
         T    WIDE
         S    =10000@29
         T    NARROW
WIDE     B    NUMBER
         M    =1@1
         R    2651
         U    2500
         U    EXIT
NARROW   B    =-4@29
         C    COLUMNS
         B    =3@29
         C    BLANKS
         B    NUMBER
         D    =10000@29
         R    TYPED
         U    DIGITS
         P    <tab>
         Z    00??
         U    EXIT

         ORG  1056
EXIT     U    []
