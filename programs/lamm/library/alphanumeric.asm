# Alphanumeric (19.0). Our reconstruction: we did not have the original.
#
# Call:    R1900 U1900, and then the text: four typewriter codes a word, each doubled, up to code 63 (VQ).
# Result:  types the text, and returns to the word after it with the typewriter idle.

         POOL 1900 1963
CODES    CELL                 # what is left of the word
COUNT    CELL                 # minus the codes left in it, @29

         ORG  1900
FETCH    B    []              # the caller's R order sets this address
         C    CODES
         B    FETCH
         A    =1@29
         Y    FETCH
         Y    EXIT
         B    =-4@29
         C    COUNT
NEXT     B    CODES
         M    =1@17           # the leftmost code moves to the track of an address
         E    =63@23
         Y    PRINT
         S    =63@23
         T    PRINT
EXIT     U    []

         ORG  1921            # where sector 00 is optimum
PRINT    P    []
         B    CODES
         N    =1@23           # eight places left, while the key strikes
         C    CODES
         Z    00??            # at most 355 word times after the P, of the 384 allowed
         B    COUNT
         A    =1@29
         H    COUNT
         T    NEXT
         U    FETCH
