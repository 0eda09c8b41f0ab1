* Tangent and cotangent, as quotients of the sine and cosine.
         ENTRY &D.TAN,&D.COTAN
ORIGIN   DS    0D
         USING ORIGIN,15
&D.TAN   L     15,BASE-&D.TAN(,15)
         BAL   0,ENTER
         LA    3,NOTAN
         BAL   2,REDUCE
         BAL   3,SINCOS
         LD    0,SINX
         DD    0,COSX
         B     RESULT
&D.COTAN L     15,BASE-&D.COTAN(,15)
         BAL   0,ENTER
         LPDR  2,0
         CD    2,=D'1.4E-76'
         BL    POLE
         LA    3,NOTAN
         BAL   2,REDUCE
         BAL   3,SINCOS
         DD    0,SINX
         B     RESULT
NOTAN    LD    0,=D'1'
         LA    0,258+&N
         B     FAIL
POLE     LD    0,LARGEST
         LA    0,259+&N
         B     FAIL
         COPY  SINE_AND_COSINE
         COPY  FRAME
         END
