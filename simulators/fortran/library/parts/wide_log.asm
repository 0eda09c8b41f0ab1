* As LOGTIMES, but F0 is long in either precision. Returns on R3.
WIDELOG  DS    0H
&S       STE   0,HEAD
&S       SD    0,HEAD
&S       DE    0,HEAD
&S       STE   0,LOGTAIL            what the low digits add
&S       LE    0,HEAD
         BAL   2,LOGTIMES
&S       AD    2,LOGTAIL
         BR    3
*
&S.LOGTAIL DC  D'0'
         COPY  LOGARITHM
