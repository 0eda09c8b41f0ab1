# Sum of Squares or Products (F4-164), in double length. Our reconstruction: we did not have the original.
#
# A double-length value is HIGH times 2^29 plus LOW, both @30, with LOW from 0 to 2^29 - 1.
# S is the sum of the products, X and Y are the totals, and R = floor(X Y / n), exactly, for n from 1 to 4095.
#
# First entry:   R6000 U6000 Mx My Zn Z0001, for two vectors of n numbers @30 from x and y on. The last word
#                is skipped. It forms S, X, Y and n, goes through the second entry, and returns S - R @30 in
#                the accumulator. If that does not fit, it stops on an overflow or divide check in 6048-6051.
# Second entry:  R6235 U6111 forms R and S - R from the S, X, Y and n that it finds. It ignores the 1/n in 6259.

SLOW     EQU  6238
SHIGH    EQU  6248
YTOTAL   EQU  6249
RLOW     EQU  6250
RHIGH    EQU  6251
XTOTAL   EQU  6252
SIZE     EQU  6253            # n @30
DLOW     EQU  6262            # S - R, word by word, so that its low word may be negative
DHIGH    EQU  6261

         POOL 6000 6234
         POOL 2300 2363
LEFT     CELL                 # the factors for PRODUCT
RIGHT    CELL
COUNT    CELL
PART     CELL
DIVISOR  CELL                 # n @12
DIVIDEND CELL
UPPER    CELL                 # the halves of a quotient, @18
LOWER    CELL
REST     CELL                 # the remainder from DIVIDE
XREST    CELL

         ORG  6000
FIRST    B    []              # the caller's R order sets this address
         Y    GETX
         B    FIRST
         A    =1@29
         Y    SECOND
         A    =1@29
         Y    THIRD
         A    =2@29
         Y    EXIT
SECOND   B    []
         Y    GETY
THIRD    B    []
         E    =4095@29
         M    =1@1
         H    SIZE
         C    COUNT
         C    XTOTAL
         C    YTOTAL
         C    RHIGH
         C    RLOW
NEXT     B    COUNT
         S    ONE
         T    SUMMED
         C    COUNT
GETX     B    []
         H    LEFT
         A    XTOTAL
         C    XTOTAL
GETY     B    []
         H    RIGHT
         A    YTOTAL
         C    YTOTAL
         B    GETX
         A    =1@29
         Y    GETX
         B    GETY
         A    =1@29
         Y    GETY
         R    ADDED
         U    PRODUCT
         U    NEXT

SUMMED   B    RLOW            # PRODUCT has built S in the cells of R
         C    SLOW
         B    RHIGH
         C    SHIGH
         R    DONE
         U    CORRECT
         B    DHIGH
         D    =4@30           # half of the high word's worth, so that a negative low word can come between
         H    PART
         A    DLOW
         A    PART
EXIT     U    []

# With X = q n + r and Y = p n + s, R = q Y + r p + floor(r s / n).
         ORG  6111
CORRECT  B    SIZE
         N    =1@13
         C    DIVISOR
         C    RHIGH
         C    RLOW
         B    XTOTAL
         R    DIVIDED
         U    DIVIDE
         C    LEFT
         B    REST
         C    XREST
         B    YTOTAL
         C    RIGHT
         R    ADDED
         U    PRODUCT         # q Y
         B    YTOTAL
         R    DIVIDED
         U    DIVIDE
         C    RIGHT
         B    XREST
         C    LEFT
         R    ADDED
         U    PRODUCT         # r p
         B    XREST
         N    REST
         M    =1@1
         R    DIVIDED
         U    DIVIDE
         C    LEFT
         B    ONE
         C    RIGHT
         R    ADDED
         U    PRODUCT         # r s / n
         B    SLOW
         S    RLOW
         C    DLOW
         B    SHIGH
         S    RHIGH
         C    DHIGH
         U    DONE

         ORG  6235
DONE     U    []
         ORG  6255
ONE      WORD 1@30            # Lamm's program reads this too

# Add LEFT times RIGHT to R. This and DIVIDE lie in a track that Lamm's program leaves free.
         ORG  2300
PRODUCT  B    LEFT
         N    RIGHT
         M    =1@1
         E    =0x7FFFFFFE     # the low 30 bits of the product
         S    =1@1            # 2^29 is set aside, so that the sum fits
         A    RLOW
         H    PART
         E    =0x3FFFFFFE
         C    RLOW
         B    LEFT
         M    RIGHT           # the rest of the product, in units of 2^30
         C    UPPER
         B    PART
         M    =1@29           # the carry
         A    ONE             # what was set aside
         A    UPPER
         A    UPPER
         A    RHIGH
         C    RHIGH
ADDED    U    []

# Divide the accumulator by n: the floor of the quotient stays there, and the remainder goes to REST.
# Fifteen bits are taken at a time. That leaves twelve bits of fraction, so D cannot round up to a whole number.
DIVIDE   H    DIVIDEND
         M    =1@15
         H    PART
         D    DIVISOR
         E    =-1@18
         H    UPPER
         M    DIVISOR
         S    PART
         N    =-1@16          # the first remainder, times 2^15
         C    PART
         B    DIVIDEND
         E    =32767@30
         A    PART
         H    PART
         D    DIVISOR
         E    =-1@18
         H    LOWER
         M    DIVISOR
         S    PART
         M    =-1@0
         C    REST
         B    LOWER
         M    =1@12
         C    LOWER
         B    UPPER
         N    =1@28
         A    LOWER
DIVIDED  U    []
