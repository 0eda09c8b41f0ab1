* Sine and cosine.
         ENTRY &D.SIN,&D.COS
ORIGIN   DS    0D
         USING ORIGIN,15
&D.SIN   L     15,BASE-&D.SIN(,15)
         BAL   0,ENTER
         LA    3,NOSINE
         BAL   2,REDUCE
         LA    2,RESULT
         B     SINE
&D.COS   L     15,BASE-&D.COS(,15)
         BAL   0,ENTER
         LA    3,NOSINE
         BAL   2,REDUCE
         LA    2,RESULT
         B     COSINE
NOSINE   LD    0,=D'0.70710678118654752440'
         LA    0,254+&N
         B     FAIL
         COPY  SINE
         COPY  FRAME
         END
