* Sixteenths of a power of two, for the exponential and the logarithm.
*
* (F4,F6) = 2**(R4/16), for R4 from 0 to 64. Returns on R2.
TWOTO    LR    1,4
         N     1,=F'15'
         SLL   1,4
         LD    4,TWOS(1)
         LD    6,TWOS+8(1)
         LR    1,4
         SRL   1,4
         SLL   1,3
         MD    4,DOUBLES(1)         exact: the heads have 12 digits
         MD    6,DOUBLES(1)
         BR    2
*
DOUBLES  DC    D'1',D'2',D'4',D'8',D'16'
* A bias that keeps a count of sixteenths positive.
BIAS     DC    X'4E00000000010000'
* log(2)/16, with a head of 9 digits so that its multiples are exact.
STEP     DC    X'3FB17217F7D00000',X'361CF79ABC9E3B39'
* 2**(j/16) for j = 0 to 15.
TWOS     DC    X'4110000000000000',X'0000000000000000'
         DC    X'4110B5586CF98900',X'34F6298B92B71842'
         DC    X'411172B83C7D5100',X'357ADCDF7C8C50EB'
         DC    X'4112387A6E756200',X'353866C1FADB1C15'
         DC    X'411306FE0A31B700',X'35152DE8D5A46305'
         DC    X'4113DEA64C123400',X'352235B41223E13D'
         DC    X'4114BFDAD5362A00',X'35271D4397AFEC42'
         DC    X'4115AB07DD485400',X'352958C93015191E'
         DC    X'4116A09E667F3B00',X'35CC908B2FB1366E'
         DC    X'4117A11473EB0100',X'3586D7D51023F6CD'
         DC    X'4118ACE5422AA000',X'35DB5BA7C55A192C'
         DC    X'4119C49182A3F000',X'35901C7C46B071F2'
         DC    X'411AE89F995AD300',X'35AD5E8734D17732'
         DC    X'411C199BDD855200',X'359C2220CB12A091'
         DC    X'411D5818DCFBA400',X'358725DA05AEB66E'
         DC    X'411EA4AFA2A49000',X'35D9858F73A18F5D'
