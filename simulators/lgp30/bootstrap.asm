# The loop that reads the input routine into 0000-0263, one hex word at a time. Our reconstruction.
# The operator fills each of these words from the console, so there are as few as will do.

         ORG  6300
READ     C    SPARE
         P    <read>
         I    00??
STORE    C    0000
         B    STORE
         A    ONE
         Y    STORE
         S    LIMIT
         T    READ
         Z    0000            # Start enters the input routine
         U    0000
ONE      WORD 1@29
LIMIT    C    0300
SPARE    RES  1
         END  READ
