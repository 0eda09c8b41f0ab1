# A program input routine that reads the tapes of Royal McBee's 10.4.
# Our reconstruction, written from the published description: none of this is the original's code.
# It starts at 0000, needs 4-bit input, and touches no word outside 0000-0263 unless the tape says so.

         POOL 0000 0263
WORD     CELL                 # as read, less its last bit
ADDRESS  CELL                 # its last four digits, as a binary address
ORDER    CELL                 # its sign and order letter, with that address
MODIFIER CELL
COUNT    CELL                 # hex words still to come, @29
SUM      CELL                 # the checksum less 1@1, so that adding a word cannot overflow
QUAD     CELL                 # four times the word, which saves its last bit

         ORG  0000
NEXT     C    COUNT
         H    COUNT           # zero, even if a group was broken off
         P    <read>
         I    00??
         H    WORD
         N    =1@29
         H    QUAD
         E    =0x3C3C0        # each tens digit has counted 16, and should count 10
         M    =-6@4
         C    ADDRESS
         B    QUAD
         E    =0x3FFFC
         A    ADDRESS
         H    ADDRESS
         E    =0x3FC00        # each track has counted 256, and should count 64
         M    =-3@2
         A    ADDRESS
         C    ADDRESS
         B    WORD
         E    =0x800F0000
         A    ADDRESS
         C    ORDER
         B    WORD
         E    =7@3
         S    =1@3
         T    INSTRUCT        # the top digit is 0 or 8
         B    WORD
         T    ERROR           # 9 to w
         S    =2@3
         T    ERROR           # 1
         S    =1@3
         T    COMMAND         # +
         S    =1@3
         T    FILL            # ;
         S    =1@3
         T    MODIFY          # /
         S    =1@3
         T    TRANSFER        # .
         S    =1@3
         T    GROUP           # ,
         U    HEXFILL         # v

# /000ttss sets the modifier.
MODIFY   B    ADDRESS
         C    MODIFIER
         U    NEXT

# ;000ttss sets the fill pointer.
FILL     B    ADDRESS
         Y    STORE
         U    NEXT

# A bad code word or checksum. Each Z but the last waits for the typewriter.
         ORG  0050
ERROR    P    <cr>
         Z    00??
         P    "e"
         Z    00??
         P    "r"
         Z    00??
         P    "r"
         Z    00??
         P    "o"
         Z    00??
         P    "r"
         Z    00??
0062     Z    0000
         U    NEXT

# An instruction. The modifier is added unless an x, which enters as 9, stands before the order letter.
INSTRUCT B    WORD
         E    =15@11
         S    =9@11
         T    RELATIVE
         S    =1@11
         T    ABSOLUTE
RELATIVE B    MODIFIER
         A    ORDER
         U    STORE
ABSOLUTE B    ORDER
STORE    C    0300            # its address is the fill pointer
         B    STORE
         A    =1@29
         Y    STORE
         B    COUNT
MORE     S    =1@29
         T    NEXT
         C    COUNT
         P    <read>
         I    00??
         U    STORE

# ,00000nn stores the next nn words as they are.
GROUP    B    ADDRESS
         U    MORE

# .000ttss stops, unless Break Point 32 is down, and then transfers.
TRANSFER B    ADDRESS
         Y    JUMP
         Z    3200
JUMP     U    []

# +00ottss obeys an order with the next word in the accumulator.
COMMAND  B    ORDER
         C    OBEY
         P    <read>
         I    00??
OBEY     Z    []
         U    NEXT

# vnnnmmmm stores nnn words from hex address mmmm on, and checks their sum.
HEXFILL  B    WORD
         Y    PUT
         E    =0x0FFF0000
         M    =1@14
         C    COUNT
         B    =-1@1
SUMMED   C    SUM
         B    COUNT
         S    =1@29
         T    CHECK
         C    COUNT
         P    <read>
         I    00??
PUT      H    []
         E    =0x7FFFFFFE
         A    SUM
         C    SUM
         B    PUT
         A    =1@29
         Y    PUT
         B    SUM
REDUCE   T    SUMMED
         S    =0x3FFFFFFE
         U    REDUCE

CHECK    B    =0
         800T NEXT            # with Transfer Control down the tape has no checksum
         P    <read>
         I    00??
         T    ERROR
         S    =1@1
         T    COMPARE
         U    ERROR           # too large to be a checksum
COMPARE  S    SUM
         T    ERROR
         S    =1@30
         T    NEXT
         U    ERROR
         END
