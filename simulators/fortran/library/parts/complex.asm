* Straight after entry: X and F0 keep the real part of the argument, and
* Y and F2 = the imaginary part, with its condition code. Returns on R2.
BOTH     SDR   2,2
         A&P   2,&B.(,4)
         STD   2,Y
         BR    2
*
Y        DS    D
