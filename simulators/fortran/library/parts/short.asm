* The short polynomials and tables, as tests/fortran/approximations.py
* derives them. A polynomial sets F6 to P(F4).

* EXPTERMS: exp r = 1 + r + r*r * P(r)
* From -0.045 to 0.045, within 3.8E-10.
         LE    6,=X'3FAAAE5A'
         MER   6,4
         AE    6,=X'402AAB7F'
         MER   6,4
         AE    6,=X'40800000'

* LOGTERMS: log((1+s)/(1-s)) = 2s + s*z * P(z), z = s*s
* From 0 to 0.04, within 2.8E-9.
         LE    6,=X'404DB912'
         MER   6,4
         AE    6,=X'40664AC3'
         MER   6,4
         AE    6,=X'40AAAADA'

* SINTERMS: sin x = x + x*z * P(z), z = x*x
* From 0 to 0.6724, within 5.1E-9.
         LE    6,=X'BDCC59B6'
         MER   6,4
         AE    6,=X'3F2220B2'
         MER   6,4
         AE    6,=X'C02AAAA8'

* COSTERMS: cos x = 1 - z/2 + z*z * P(z), z = x*x
* From 0 to 0.6724, within 1.5E-10.
         LE    6,=X'3D199770'
         MER   6,4
         AE    6,=X'BE5B02A9'
         MER   6,4
         AE    6,=X'3FAAAAA4'

* ATNTERMS: atan x = x + x*z * P(z), z = x*x
* From 0 to 0.0087890625, within 3.7E-9.
         LE    6,=X'4032C188'
         MER   6,4
         AE    6,=X'C0555506'

* ASNTERMS: asin x = x + x*z * P(z), z = x*x
* From 0 to 0.25, within 5.0E-9.
         LE    6,=X'3FACED51'
         MER   6,4
         AE    6,=X'3F62E8A3'
         MER   6,4
         AE    6,=X'3FBA462E'
         MER   6,4
         AE    6,=X'40133015'
         MER   6,4
         AE    6,=X'402AAAB9'

* SNHTERMS: sinh x = x + x*z * P(z), z = x*x
* From 0 to 1, within 5.6E-11.
         LE    6,=X'3C2F44CF'
         MER   6,4
         AE    6,=X'3DCFFF09'
         MER   6,4
         AE    6,=X'3F222227'
         MER   6,4
         AE    6,=X'402AAAAB'

* TNHTERMS: tanh x = x + x*z * P(z), z = x*x
* From 0 to 0.3025, within 9.9E-10.
         LE    6,=X'BF19BBA9'
         MER   6,4
         AE    6,=X'3F5655A4'
         MER   6,4
         AE    6,=X'BFDC95DE'
         MER   6,4
         AE    6,=X'402221A7'
         MER   6,4
         AE    6,=X'C0555553'

* ERFTERMS: erf x = x + x * P(z), z = x*x
* From 0 to 1, within 1.2E-9.
         LE    6,=X'3D52B90F'
         MER   6,4
         AE    6,=X'BE3490B6'
         MER   6,4
         AE    6,=X'3F15419F'
         MER   6,4
         AE    6,=X'BF6DFEED'
         MER   6,4
         AE    6,=X'401CE2D2'
         MER   6,4
         AE    6,=X'C06049D0'
         MER   6,4
         AE    6,=X'4020DD75'

* ERCTERMS: erfc x = exp(-x*x) * P(u)/x, u = (x-3)/(x+3)
* From -0.5 to 0.637, within 2.9E-10.
         LE    6,=X'BE19A399'
         MER   6,4
         AE    6,=X'3E4DEDF2'
         MER   6,4
         AE    6,=X'3E3BD75C'
         MER   6,4
         AE    6,=X'BF395FC2'
         MER   6,4
         AE    6,=X'3FBDD86B'
         MER   6,4
         AE    6,=X'C01870C9'
         MER   6,4
         AE    6,=X'4023CF38'
         MER   6,4
         AE    6,=X'C0258677'
         MER   6,4
         AE    6,=X'401865FD'
         MER   6,4
         AE    6,=X'4089790F'

* GAMTERMS: 1/gamma(2+t) = 1 + t * P(t)
* From -0.5 to 0.5, within 2.2E-9.
         LE    6,=X'BE1857F2'
         MER   6,4
         AE    6,=X'BE2FF944'
         MER   6,4
         AE    6,=X'3F20DF5A'
         MER   6,4
         AE    6,=X'BF485232'
         MER   6,4
         AE    6,=X'BF649157'
         MER   6,4
         AE    6,=X'4030EB62'
         MER   6,4
         AE    6,=X'C03BAC08'
         MER   6,4
         AE    6,=X'C06C3B98'

* LGMTERMS: log gamma(2+t) = t * P(t)
* From -0.5 to 0.5, within 8.9E-10.
         LE    6,=X'BE10DAE3'
         MER   6,4
         AE    6,=X'3E2560C9'
         MER   6,4
         AE    6,=X'BE4D9B2A'
         MER   6,4
         AE    6,=X'3EBCAAB9'
         MER   6,4
         AE    6,=X'BF1E413E'
         MER   6,4
         AE    6,=X'3F544D67'
         MER   6,4
         AE    6,=X'C0113E00'
         MER   6,4
         AE    6,=X'40528D33'
         MER   6,4
         AE    6,=X'406C3B98'

* STRTERMS: Stirling's remainder = P(z)/x, z = 1/(x*x)
* From 0 to 0.007, within 2.0E-10.
         LE    6,=X'BEB59789'
         MER   6,4
         AE    6,=X'40155555'

* LINES: slope and intercept of sqrt m, for m's first digit 1 to 15
LINES    DS    0E
         DC    X'411AB52B',X'4025C537'
         DC    X'411464CD',X'4031F44B'
         DC    X'41112BC0',X'403B7B55'
         DC    X'40F1EBED',X'40439E80'
         DC    X'40DAA849',X'404ADA2C'
         DC    X'40C90BE4',X'40516EE1'
         DC    X'40BB1CB5',X'40578381'
         DC    X'40AFBA8C',X'405D31B8'
         DC    X'40A6337E',X'40628B8F'
         DC    X'409E12EB',X'40679E4A'
         DC    X'409708BD',X'406C7400'
         DC    X'4090DBE4',X'4071149A'
         DC    X'408B6276',X'4075866C'
         DC    X'40867CDF',X'4079CE9C'
         DC    X'408212D2',X'407DF172'

* STEP: log(2)/8, with a short head
STEP     DS    0D
         DC    X'40162E4300000000',X'B9105C6100000000'

* QUADRANT: pi/2, with two short heads
QUADRANT DS    0D
         DC    X'411921FB00000000',X'3B54442D00000000'
         DC    X'3518469900000000'

* HALFPI: pi/2
HALFPI   DS    0D
         DC    X'411921FB54442D18'

* PI: pi
PI       DS    0D
         DC    X'413243F6A8885A31'

* LOG10E: 1/log(10)
LOG10E   DS    0D
         DC    X'406F2DEC549B9439',X'B23565522AA82966'

* CONSTANT: (log(2 pi) - 1)/2
CONSTANT DS    0D
         DC    X'406B3F8E4325F5A5'

* TWOS: 2**(j/8) for j = 0 to 31
TWOS     DS    0D
         DC    X'4110000000000000'
         DC    X'411172B83C7D517B'
         DC    X'411306FE0A31B715'
         DC    X'4114BFDAD5362A27'
         DC    X'4116A09E667F3BCD'
         DC    X'4118ACE5422AA0DB'
         DC    X'411AE89F995AD3AD'
         DC    X'411D5818DCFBA487'
         DC    X'4120000000000000'
         DC    X'4122E57078FAA2F6'
         DC    X'41260DFC14636E2A'
         DC    X'41297FB5AA6C544E'
         DC    X'412D413CCCFE7799'
         DC    X'413159CA845541B7'
         DC    X'4135D13F32B5A75B'
         DC    X'413AB031B9F7490E'
         DC    X'4140000000000000'
         DC    X'4145CAE0F1F545EB'
         DC    X'414C1BF828C6DC55'
         DC    X'4152FF6B54D8A89C'
         DC    X'415A827999FCEF32'
         DC    X'4162B39508AA836D'
         DC    X'416BA27E656B4EB5'
         DC    X'4175606373EE921D'
         DC    X'4180000000000000'
         DC    X'418B95C1E3EA8BD7'
         DC    X'419837F0518DB8A9'
         DC    X'41A5FED6A9B15139'
         DC    X'41B504F333F9DE65'
         DC    X'41C5672A115506DB'
         DC    X'41D744FCCAD69D6B'
         DC    X'41EAC0C6E7DD2439'

* ANGLES: atan(j/16) for j = 0 to 16
ANGLES   DS    0D
         DC    X'0000000000000000'
         DC    X'3FFFAADDB967EF4E'
         DC    X'401FD5BA9AAC2F6E'
         DC    X'402F72F6979CB604'
         DC    X'403EB6EBF25901BB'
         DC    X'404D89DCDC1FAF2F'
         DC    X'405BD86507937BC2'
         DC    X'406993BB0F308FF3'
         DC    X'4076B19C1586ED3E'
         DC    X'40832BF4A6D9867E'
         DC    X'408F005D5EF7F5A0'
         DC    X'409A2F80E671BDDA'
         DC    X'40A4BC7D1934F709'
         DC    X'40AEAC4C38B4D8C1'
         DC    X'40B8053E2BC2319E'
         DC    X'40C0CE85B8AC5266'
         DC    X'40C90FDAA22168C2'
