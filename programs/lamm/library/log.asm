# Log (18.0), as far as Lamm's program uses it. Our reconstruction: we did not have the original.
#
# Call:    R1724 U1700 Z0030 Z0002, with an integer x @30 in the accumulator. The last two words are
#          skipped: q 30 and base 10 are all that this version knows.
# Result:  log10 x @6 in the accumulator, within 10^-7, and never low at a power of ten.
#          If x is below 1 it stops at 1722; Start then returns zero.
#
# With x = m 2^e, m from 1/2 to 1, c = sqrt(1/2) and z = (m - c) / (m + c):
#     log10 x = (e - 1/2) log10 2 + (2 / ln 10) (z + z^3/3 + ... + z^9/9)

         POOL 1700 1863
MANTISSA CELL
EXPONENT CELL                 # e - 1/2, @5
DIVISOR  CELL
RATIO    CELL                 # z
SQUARE   CELL
SERIES   CELL

         ORG  1700
         C    MANTISSA
         B    CALLER
         A    =2@29
         Y    EXIT
         B    MANTISSA
         T    REFUSE
         S    =1@30
         T    REFUSE
         B    =29.5@5
         U    SCALE

         ORG  1721
REFUSE   B    =0
         Z    0000
EXIT     U    []
CALLER   Z    []              # 1724

FOUR     B    MANTISSA        # four places left at a time
         N    =1@27
         C    MANTISSA
         B    EXPONENT
         S    =4@5
SCALE    C    EXPONENT
         B    MANTISSA
         S    =1@4
         T    FOUR
         U    TEST
ONE      B    MANTISSA        # and then one at a time
         A    MANTISSA
         C    MANTISSA
         B    EXPONENT
         S    =1@5
         C    EXPONENT
TEST     B    MANTISSA
         S    =1@1
         T    ONE

         B    MANTISSA
         M    =1@1            # halved, so that m + c fits
         H    MANTISSA
         A    =0.7071067812@1
         C    DIVISOR
         B    MANTISSA
         S    =0.7071067812@1
         D    DIVISOR
         H    RATIO
         M    RATIO
         H    SQUARE
         M    =0.0965098849@0 # 2 / (9 ln 10)
         A    =0.1240841377@0 # 2 / (7 ln 10)
         M    SQUARE
         A    =0.1737177928@0 # 2 / (5 ln 10)
         M    SQUARE
         A    =0.2895296546@0 # 2 / (3 ln 10)
         M    SQUARE
         A    =0.8685889638@0 # 2 / ln 10
         M    RATIO
         M    =1@4
         C    SERIES
         B    EXPONENT
         M    =0.3010299957@-1
         A    SERIES          # the logarithm @4
         A    =3@30           # makes up for the truncations: Lamm's program would take 2.99999 as 2.999
         M    =1@2
         U    EXIT
