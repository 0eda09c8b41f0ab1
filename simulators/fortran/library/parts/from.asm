* (F0,F2) = the pair at R1, less (F0,F2). Returns on R2.
FROM     LD    4,0(,1)
         LCDR  0,0
         LCDR  2,2
&L       LDR   6,0
         ADR   0,4
&L       SDR   4,0
&L       ADR   4,6                  what the addition dropped
&L       AD    4,8(,1)
&L       ADR   2,4
         BR    2
