# Data Input No. 3 (11.2), with Lamm's modification. Our reconstruction: we did not have the original.
#
# Call:    R0308 U0300.
# Tape:    groups, and then an empty word. A group is 0+qqttss, numbers, and -0000000. Its numbers are
#          stored @qq from ttss on; 6363 means straight after the last number stored. A number is up to
#          seven digits, or a minus sign and exactly seven.
# Result:  types the size of each group through Integer Printout, and leaves
#              1532 on   the size of each group, @29
#              1563      the first location of the last group, @29
#              1240      the order H 1532+G, for G groups
# Stops:   at 0310 on a bad identifying word or a 31st group, and at 0312 on a number of eight digits;
#          Start reads on without that word. A number too large for its q is a divide check.

SIZES    EQU  1532
FIRST    EQU  1563

         POOL 0300 0563
WORD     CELL                 # as read, less its last bit
VALUE    CELL                 # its last seven digits, @30
SCALE    CELL                 # minus 2^(q-30)
SHIFTS   CELL
COUNT    CELL                 # numbers in this group, @29

         ORG  0300
         B    ORIGIN
         Y    RECORD
         U    GROUP
ORIGIN   Z    SIZES
FULL     H    SIZES+30        # Lamm's program works in 1562

         ORG  0308
EXIT     U    []
         RES  1
BADGROUP Z    0000
         U    GROUP
BADVALUE Z    0000
         U    NUMBER

# An identifying word.
GROUP    R    GOT
         U    READ
         B    WORD
         T    BADGROUP
         S    =1@7
         T    EMPTY
         S    =1@7
         T    BADGROUP
         S    =1@7
         T    IDENTIFY        # it begins 0+, which enters as 02
         U    BADGROUP
EMPTY    B    VALUE
         S    =1@30
         T    EXIT
         U    BADGROUP

IDENTIFY B    RECORD
         S    FULL
         T    SCALING
         U    BADGROUP
SCALING  B    =-1@0
         C    SCALE
         B    VALUE
         E    =255@14         # q
         S    =31@14
         T    HALVE
         U    BADGROUP
HALF     C    SHIFTS
         B    SCALE
         M    =1@1
         C    SCALE
         B    SHIFTS
HALVE    A    =1@14
         T    HALF

         B    VALUE
         E    =0x1FFFE        # track and sector
         H    VALUE
         S    =0x7E7E         # 6363
         T    LOCATE
         U    BEGIN
LOCATE   B    VALUE
         E    =255@22
         M    =-3@2           # each track has counted 256, and should count 64
         A    VALUE
         N    =1@30
         Y    STORE
BEGIN    B    STORE
         E    =4095@29
         C    FIRST
         C    COUNT

# A number.
NUMBER   R    GOT
         U    READ
         B    VALUE
         E    =0x1E01FE00     # each pair of digits has counted 256 times the next, and should count 100
         M    =-156@8
         A    VALUE
         H    VALUE
         E    =0x1FFE0000     # and the upper three 65536 times the lower four, not 10000
         M    =-55536@16
         A    VALUE
         C    VALUE
         B    WORD
         T    BADVALUE
         S    =1@3
         T    POSITIVE
         S    =1@3
         T    NEGATIVE        # a minus sign enters as 1
         U    BADVALUE
NEGATIVE B    VALUE
         S    =1@30
         T    ENDED
         B    VALUE
         U    DIVIDE
POSITIVE B    =0
         S    VALUE
DIVIDE   D    SCALE           # exact; the divisor is negative because +1 does not fit in a word
STORE    C    5000
         B    STORE
         A    =1@29
         Y    STORE
         B    COUNT
         A    =1@29
         C    COUNT
         U    NUMBER

# Read a word, and turn each pair of its decimal digits into a binary byte.
READ     C    WORD
         P    <read>
         I    00??
         H    WORD
         N    =1@30           # saves the last bit
         E    =0x1FFFFFFE
         H    VALUE
         E    =0x01E1E1E0     # each tens digit has counted 16, and should count 10
         M    =-6@4
         A    VALUE
         C    VALUE
GOT      U    []

# The end of a group.
         ORG  1239
ENDED    B    COUNT
RECORD   H    SIZES           # 1240
         R    1056
         U    1000
         B    RECORD
         A    =1@29
         Y    RECORD
         U    GROUP
