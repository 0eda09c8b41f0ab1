* (F0,F2) = the angle of the point (ACROSS,UP), two pairs that are not
* both zero. Returns on R3. With t the smaller over the larger, and c
* the nearest sixteenth, atan t = atan c + atan((t-c)/(1+t*c)).
ANGLE    LD    0,UP
         LD    4,ACROSS
         LPDR  0,0
         LPDR  4,4
         LA    4,UP
         LA    5,ACROSS
         CDR   0,4
         BNH   ANGLE1
         LA    4,ACROSS
         LA    5,UP
ANGLE1   LD    0,0(,4)
         LD    2,8(,4)
         LD    4,0(,5)
         LD    6,8(,5)
         TM    0(5),X'60'           lift very small numbers
         BNZ   ANGLE2
         MD    0,LIFT
         MD    2,LIFT
         MD    4,LIFT
         MD    6,LIFT
ANGLE2   BAL   2,OVER
         LTDR  0,0
         BNM   ANGLE3
         BAL   2,NEGATE
ANGLE3   STD   0,TANGENT
         STD   2,TANGENT+8
         LDR   4,0
         MD    4,=D'16'
         AD    4,=D'0.5'
         AW    4,UNITS
         STD   4,WORK
         L     4,WORK+4
         MD    4,=D'0.0625'
         STD   4,NEAREST
         SDR   6,6
         BAL   2,TIMES
         LD    4,=D'1'
         SDR   6,6
         BAL   2,PLUS
         LDR   4,0
         LDR   6,2
         LD    0,TANGENT
         SD    0,NEAREST
         LD    2,TANGENT+8
         BAL   2,OVER
         LDR   4,0
         MDR   4,4
         LA    1,ATNTERMS
         LA    0,6
         BAL   2,HORNER
         MDR   6,4
         MDR   6,0
         ADR   2,6
         SLL   4,4
         LD    4,ANGLES(4)
         LD    6,ANGLES+8(4)
         BAL   2,PLUS
* From the first octant to the right one.
         LA    0,UP
         CR    0,5
         BNE   ANGLE4
         BAL   2,NEGATE
         LD    4,HALFPI
         LD    6,HALFPI+8
         BAL   2,PLUS
ANGLE4   LD    4,ACROSS
         LTDR  4,4
         BNM   ANGLE5
         BAL   2,NEGATE
         LD    4,PI
         LD    6,PI+8
         BAL   2,PLUS
ANGLE5   LD    4,UP
         LTDR  4,4
         BCR   11,3
         BAL   2,NEGATE
         BR    3
*
ACROSS   DC    2D'0'
UP       DC    2D'0'
TANGENT  DS    2D
NEAREST  DS    D
LIFT     DC    X'6110000000000000'  16**32
HALFPI   DC    X'411921FB54442D18',X'33469898CC51701B'
PI       DC    X'413243F6A8885A30',X'338D313198A2E037'
* The Taylor series of atan u - u, in u**2, highest first.
ATNTERMS DC    D'7.6923076923076923077E-2'
         DC    D'-9.0909090909090909091E-2'
         DC    D'1.1111111111111111111E-1'
         DC    D'-1.4285714285714285714E-1'
         DC    D'2.0000000000000000000E-1'
         DC    D'-3.3333333333333333333E-1'
* atan(j/16) for j = 0 to 16.
ANGLES   DC    X'0000000000000000',X'0000000000000000'
         DC    X'3FFFAADDB967EF4E',X'3136CB2792DC0E2E'
         DC    X'401FD5BA9AAC2F6D',X'32C65912F313E7D1'
         DC    X'402F72F6979CB604',X'324D1EC2D3E20727'
         DC    X'403EB6EBF25901BA',X'32C55B71E7BD7DE8'
         DC    X'404D89DCDC1FAF2F',X'3234E2D5DA4C693D'
         DC    X'405BD86507937BC2',X'3239C55190916E7F'
         DC    X'406993BB0F308FF2',X'32DB213E4AF4800F'
         DC    X'4076B19C1586ED3D',X'32A2B7F222F65E1D'
         DC    X'40832BF4A6D9867E',X'322A4B6A09CB61A5'
         DC    X'408F005D5EF7F59F',X'329B5C835E1665C4'
         DC    X'409A2F80E671BDDA',X'32204226F8E2204F'
         DC    X'40A4BC7D1934F709',X'322419A87F2A457D'
         DC    X'40AEAC4C38B4D8C0',X'328014725E2F3E52'
         DC    X'40B8053E2BC2319E',X'3273CB2DA55210A4'
         DC    X'40C0CE85B8AC5266',X'324089DD62C46E92'
         DC    X'40C90FDAA22168C2',X'3234C4C6628B80DC'
