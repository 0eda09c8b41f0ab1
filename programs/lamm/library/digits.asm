# The digit typer that the three number printers share, in the track that Lamm gives to zero suppression.
# Our reconstruction: we did not have the original, and this division of the work is our own.
#
# Call:    R2230 U2200, with n / 10^c @0 in the accumulator, as the D order rounds it; c is at most 8.
#          2231 holds -c @29. 2232 holds how many leading zeros may be typed as spaces, @29.
# Result:  types the c digits of n, and returns with the typewriter idle. 2232 keeps what is left of its
#          count, or zero once a figure has been typed, so that a second call can go on with the same number.

         POOL 2200 2263
FRACTION CELL

         ORG  2200
         A    =1@30           # outweighs the rounding, so that no digit comes out one low
         C    FRACTION
NEXT     B    FRACTION
         M    =10@21
         E    =15@21          # the next digit, d; its code is 4d + 2
         S    =1@21
         T    ZERO
         A    =6@23
         Y    PRINT
         B    =0
         C    BLANKS
         U    TYPE
NOUGHT   B    =2@23
         U    SET
ZERO     B    BLANKS
         S    =1@29
         T    NOUGHT
         C    BLANKS
         B    =3@23           # a space
SET      Y    PRINT
TYPE     B    FRACTION
PRINT    P    []              # at 2221, where sector 00 is optimum
         N    =5@30           # times ten, while the key strikes
         E    =0x7FFFFFFE
         C    FRACTION
         Z    00??            # at most 355 word times after the P, of the 384 allowed
         B    COLUMNS
         A    =1@29
         H    COLUMNS
         T    NEXT
2230     U    []
COLUMNS  WORD 0
BLANKS   WORD 0
