* Sines and cosines. With x = n * pi/32 + r and a = n * pi/32,
* sin x = sin a * cos r + cos a * sin r.
*
* Goes to R8 if the angle F0 is so large that its last place is near
* pi. Otherwise sets R5 to n and prepares r. Returns on R3.
REDUCE   LPDR  2,0                  2**18 * pi
         LD    4,=D'823549.6'
         LTR   7,7                  2**50 * pi
         BZ    REDUCE1
         LD    4,=D'3.537E15'
REDUCE1  CDR   2,4
         BCR   11,8
         SDR   2,2
         SR    5,5
* Six digits of n a pass, so that its products with pi/32 are exact.
REDUCE2  LPDR  4,0
         MD    4,=D'10.185916357881301'
         AD    4,=D'0.49'
         STE   4,AHIGH
         LD    4,AHIGH
         AW    4,UNITS
         BZ    REDUCE4
         STD   4,WORK
         AD    4,ZERO
         L     4,WORK+4
         LTDR  0,0
         BP    REDUCE3
         LCDR  4,4
         LCR   4,4
REDUCE3  AR    5,4
         STD   4,TURNS
         MD    4,SECTOR
         SDR   6,6
         BAL   2,MINUS
         LD    4,TURNS
         MD    4,SECTOR+8
         SDR   6,6
         BAL   2,MINUS
         LD    4,TURNS
         LDR   6,4
         MD    4,SECTOR+16
         MD    6,SECTOR+24
         BAL   2,MINUS
         B     REDUCE2
REDUCE4  LDR   4,0
         MDR   4,4
         LA    1,COSTERMS
         LA    0,5
         BAL   2,HORNER
         MDR   6,4
         STD   6,COSLESS1
         LA    1,SINTERMS
         LA    0,4
         BAL   2,HORNER
         MDR   6,4
         MDR   6,0
         ADR   2,6
         STD   0,SINR
         STD   2,SINR+8
         BR    3
*
* After REDUCE, (F0,F2) = the cosine or the sine. Returns on R3.
COSINE   LA    4,16(,5)
         B     SINE1
SINE     LR    4,5
SINE1    LA    4,16(,4)
         BAL   2,SINEOF
         LD    0,SINR
         LD    2,SINR+8
         BAL   2,TIMES
         S     4,=F'16'
         BAL   2,SINEOF
         LD    6,COSLESS1
         MDR   6,4
         ADR   2,6
         BAL   2,SINEOF
         BAL   2,PLUS
         BR    3
*
* (F4,F6) = sin(R4 * pi/32). Returns on R2.
SINEOF   LA    1,31
         NR    1,4
         S     1,=F'16'
         LPR   1,1
         SLL   1,4
         LD    4,COSINES(1)
         LD    6,COSINES+8(1)
         LA    1,32
         NR    1,4
         BCR   8,2
         LCDR  4,4
         LCDR  6,6
         BR    2
*
TURNS    DS    D
SINR     DS    2D
COSLESS1 DS    D
* pi/32 in four parts, the first three of 8 digits.
SECTOR   DC    X'401921FB54000000',X'38442D1846000000'
         DC    X'309898CC51000000',X'28701B839A252049'
* The Taylor series of cos r - 1 and sin r - r, in r**2, highest first.
COSTERMS DC    D'-2.7557319223985890653E-7'
         DC    D'2.4801587301587301587E-5'
         DC    D'-1.3888888888888888889E-3'
         DC    D'4.1666666666666666667E-2'
         DC    D'-5.0000000000000000000E-1'
SINTERMS DC    D'2.7557319223985890653E-6'
         DC    D'-1.9841269841269841270E-4'
         DC    D'8.3333333333333333333E-3'
         DC    D'-1.6666666666666666667E-1'
* cos(j * pi/32) for j = 0 to 16.
COSINES  DC    X'4110000000000000',X'0000000000000000'
         DC    X'40FEC46D1E89292C',X'32F041390EFDC726'
         DC    X'40FB14BE7FBAE581',X'32562172A361FD2A'
         DC    X'40F4FA0AB6316ED2',X'32EC163C5C7F03B7'
         DC    X'40EC835E79946A31',X'32457E610231AC1D'
         DC    X'40E1C5978C05ED86',X'3291F4E8A8372F8C'
         DC    X'40D4DB3148750D18',X'3219F630E8B6DAC8'
         DC    X'40C5E40358A8BA05',X'32A743DA25D99267'
         DC    X'40B504F333F9DE64',X'3284597D89B3754A'
         DC    X'40A267992848EEB0',X'32C03B5167EE359A'
         DC    X'408E39D9CD734643',X'3264BBA4CFECBFF5'
         DC    X'4078AD74E01BD8EC',X'3278362474F1A105'
         DC    X'4061F78A9ABAA58B',X'324698916152CF7E'
         DC    X'404A5018BB567C16',X'32A2D725D3B9ED35'
         DC    X'4031F17078D34C15',X'326C9732300393F3'
         DC    X'401917A6BC29B42B',X'32E1D8E72D912977'
         DC    X'0000000000000000',X'0000000000000000'
