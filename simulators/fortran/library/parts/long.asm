* The long polynomials and tables, as tests/fortran/approximations.py
* derives them. A polynomial sets F6 to P(F4).

* EXPTERMS: exp r = 1 + r + r*r * P(r)
* From -0.045 to 0.045, within 3.2E-20.
         LD    6,=X'3D1A01F669FC7E5F'
         MDR   6,4
         AD    6,=X'3DD00F9FE8B48C3B'
         MDR   6,4
         AD    6,=X'3E5B05B058FFDAE5'
         MDR   6,4
         AD    6,=X'3F22222221742E6D'
         MDR   6,4
         AD    6,=X'3FAAAAAAAAAAAEB9'
         MDR   6,4
         AD    6,=X'402AAAAAAAAAAB5F'
         MDR   6,4
         AD    6,=X'4080000000000000'

* LOGTERMS: log((1+s)/(1-s)) = 2s + s*z * P(z), z = s*s
* From 0 to 0.04, within 1.4E-19.
         LD    6,=X'40236D3E73D47DBC'
         MDR   6,4
         AD    6,=X'4021B9E264AAC0AD'
         MDR   6,4
         AD    6,=X'402766B175A9B0A6'
         MDR   6,4
         AD    6,=X'402E8B898F6C9337'
         MDR   6,4
         AD    6,=X'4038E38E911A8745'
         MDR   6,4
         AD    6,=X'40492492487B05B5'
         MDR   6,4
         AD    6,=X'40666666666703D8'
         MDR   6,4
         AD    6,=X'40AAAAAAAAAAAA79'

* SINTERMS: sin x = x + x*z * P(z), z = x*x
* From 0 to 0.6724, within 3.8E-21.
         LD    6,=X'B6D5268D18E6CB87'
         MDR   6,4
         AD    6,=X'38B08FEE28AFA42F'
         MDR   6,4
         AD    6,=X'BA6B99145CB3AE83'
         MDR   6,4
         AD    6,=X'3C2E3BC74A4A5493'
         MDR   6,4
         AD    6,=X'BDD00D00D00BFC0C'
         MDR   6,4
         AD    6,=X'3F2222222222220E'
         MDR   6,4
         AD    6,=X'C02AAAAAAAAAAAAB'

* COSTERMS: cos x = 1 - z/2 + z*z * P(z), z = x*x
* From 0 to 0.6724, within 9.3E-20.
         LD    6,=X'B7C7AA9861F1D917'
         MDR   6,4
         AD    6,=X'398F749EE29F3ACC'
         MDR   6,4
         AD    6,=X'BB49F93DC2151551'
         MDR   6,4
         AD    6,=X'3D1A01A019B4C6CC'
         MDR   6,4
         AD    6,=X'BE5B05B05B050CEB'
         MDR   6,4
         AD    6,=X'3FAAAAAAAAAAAA29'

* ATNTERMS: atan x = x + x*z * P(z), z = x*x
* From 0 to 0.0087890625, within 3.5E-20.
         LD    6,=X'40132EB62ED72E45'
         MDR   6,4
         AD    6,=X'C0174446EA17B975'
         MDR   6,4
         AD    6,=X'401C71C4D0309CB2'
         MDR   6,4
         AD    6,=X'C024924922D66679'
         MDR   6,4
         AD    6,=X'4033333333329923'
         MDR   6,4
         AD    6,=X'C055555555555544'

* ASNTERMS: asin x = x + x*z * P(z), z = x*x
* From 0 to 0.25, within 9.8E-19.
         LD    6,=X'3F85D5D688A8F0EB'
         MDR   6,4
         AD    6,=X'BF565179A9BFE8E7'
         MDR   6,4
         AD    6,=X'3F59222E3DF04507'
         MDR   6,4
         AD    6,=X'3EF16EFCEEDBE472'
         MDR   6,4
         AD    6,=X'3F2C2E3F0F18A9AC'
         MDR   6,4
         AD    6,=X'3F2EAF79F1879A35'
         MDR   6,4
         AD    6,=X'3F39441889868930'
         MDR   6,4
         AD    6,=X'3F471278C6CCB4B5'
         MDR   6,4
         AD    6,=X'3F5BA2F7E86AD0DD'
         MDR   6,4
         AD    6,=X'3F7C71C6A379F50A'
         MDR   6,4
         AD    6,=X'3FB6DB6DB912E217'
         MDR   6,4
         AD    6,=X'401333333332DF81'
         MDR   6,4
         AD    6,=X'402AAAAAAAAAAAF0'

* SNHTERMS: sinh x = x + x*z * P(z), z = x*x
* From 0 to 1, within 9.4E-20.
         LD    6,=X'36DA67BDEC2AC89A'
         MDR   6,4
         AD    6,=X'38B08D1D09819E71'
         MDR   6,4
         AD    6,=X'3A6B9919D9AD375B'
         MDR   6,4
         AD    6,=X'3C2E3BC748BEDC2C'
         MDR   6,4
         AD    6,=X'3DD00D00D014900D'
         MDR   6,4
         AD    6,=X'3F22222222222142'
         MDR   6,4
         AD    6,=X'402AAAAAAAAAAAAB'

* TNHTERMS: tanh x = x + x*z * P(z), z = x*x
* From 0 to 0.3025, within 5.5E-19.
         LD    6,=X'BD147821C796E776'
         MDR   6,4
         AD    6,=X'3D5768C9DCBF4EE1'
         MDR   6,4
         AD    6,=X'BDF4C03E67754229'
         MDR   6,4
         AD    6,=X'3E2690ABB8FC7430'
         MDR   6,4
         AD    6,=X'BE5F640262D40359'
         MDR   6,4
         AD    6,=X'3EEB694FF33295CA'
         MDR   6,4
         AD    6,=X'BF244DC5E616BFE0'
         MDR   6,4
         AD    6,=X'3F5993D216955C3B'
         MDR   6,4
         AD    6,=X'BFDD0DD0DCC0D97E'
         MDR   6,4
         AD    6,=X'4022222222220FD7'
         MDR   6,4
         AD    6,=X'C05555555555553D'

* ERFTERMS: erf x = x + x * P(z), z = x*x
* From 0 to 1, within 1.3E-19.
         LD    6,=X'384189F074BA0839'
         MDR   6,4
         AD    6,=X'B94E2B11F30E411F'
         MDR   6,4
         AD    6,=X'3A3EF73520C5364D'
         MDR   6,4
         AD    6,=X'BB2BE3E83FC3007F'
         MDR   6,4
         AD    6,=X'3C1B9DF3078ECFBF'
         MDR   6,4
         AD    6,=X'BCFA68F21B5A2042'
         MDR   6,4
         AD    6,=X'3D7E68C87933A1AE'
         MDR   6,4
         AD    6,=X'BE3805B67B69414F'
         MDR   6,4
         AD    6,=X'3F1565BCD0DBD93F'
         MDR   6,4
         AD    6,=X'BF6E0B38C4A13CE0'
         MDR   6,4
         AD    6,=X'401CE2F21A042B34'
         MDR   6,4
         AD    6,=X'C06049D1AC0DE798'
         MDR   6,4
         AD    6,=X'4020DD750429B6D1'

* ERCTERMS: erfc x = exp(-x*x) * P(u)/x, u = (x-3)/(x+3)
* From -0.5 to 0.637, within 1.8E-19.
         LD    6,=X'3AF61C989AD98FA4'
         MDR   6,4
         AD    6,=X'BB12D81FF249002B'
         MDR   6,4
         AD    6,=X'BB5A32B80881A409'
         MDR   6,4
         AD    6,=X'3B4CC67A7A908579'
         MDR   6,4
         AD    6,=X'3C1FB9B006E0A3DA'
         MDR   6,4
         AD    6,=X'BC109CB54D008C5D'
         MDR   6,4
         AD    6,=X'BCBA706878877A7C'
         MDR   6,4
         AD    6,=X'3C6C717EA601C158'
         MDR   6,4
         AD    6,=X'3D4854C4F94AB9D9'
         MDR   6,4
         AD    6,=X'BD58B7D7E20BC908'
         MDR   6,4
         AD    6,=X'BE1B095642E55C81'
         MDR   6,4
         AD    6,=X'3E5174007638C20A'
         MDR   6,4
         AD    6,=X'3E3BB111AC463E68'
         MDR   6,4
         AD    6,=X'BF396CDA48F7859C'
         MDR   6,4
         AD    6,=X'3FBDD9C612B23C1B'
         MDR   6,4
         AD    6,=X'C01870B49F530169'
         MDR   6,4
         AD    6,=X'4023CF36294BD266'
         MDR   6,4
         AD    6,=X'C0258677757302FA'
         MDR   6,4
         AD    6,=X'401865FD27E52133'
         MDR   6,4
         AD    6,=X'4089790EEECFAF0D'

* GAMTERMS: 1/gamma(2+t) = 1 + t * P(t)
* From -0.5 to 0.5, within 1.2E-18.
         LD    6,=X'3A1B5CCE443D9644'
         MDR   6,4
         AD    6,=X'B95C8E7F539E6627'
         MDR   6,4
         AD    6,=X'BB372AE54FE1F3A4'
         MDR   6,4
         AD    6,=X'3C1676BA998AC63B'
         MDR   6,4
         AD    6,=X'BC2B6F9BFCBF3AFF'
         MDR   6,4
         AD    6,=X'BD1265F4204D9880'
         MDR   6,4
         AD    6,=X'3D98AB2A9F5D7F2A'
         MDR   6,4
         AD    6,=X'BE17A5DA953052CA'
         MDR   6,4
         AD    6,=X'BE34B66A14C12F91'
         MDR   6,4
         AD    6,=X'3F20DD02F3C4E012'
         MDR   6,4
         AD    6,=X'BF484661445D67B6'
         MDR   6,4
         AD    6,=X'BF649126D9BC79FD'
         MDR   6,4
         AD    6,=X'4030EB58AF044A15'
         MDR   6,4
         AD    6,=X'C03BAC07F6D5823B'
         MDR   6,4
         AD    6,=X'C06C3B981C824F38'

* LGMTERMS: log gamma(2+t) = t * P(t)
* From -0.5 to 0.5, within 4.8E-19.
         LD    6,=X'BB248B85950286C7'
         MDR   6,4
         AD    6,=X'3B4AD6F8D9D25737'
         MDR   6,4
         AD    6,=X'BB72EA3CF8295424'
         MDR   6,4
         AD    6,=X'3BF6F53E10D8D536'
         MDR   6,4
         AD    6,=X'BC22536C710DB598'
         MDR   6,4
         AD    6,=X'3C4990479AC8F8B7'
         MDR   6,4
         AD    6,=X'BC9E58B81EA6A5D1'
         MDR   6,4
         AD    6,=X'3D15806D07A54500'
         MDR   6,4
         AD    6,=X'BD2F1BD60E421ABF'
         MDR   6,4
         AD    6,=X'3D6849F75790D80D'
         MDR   6,4
         AD    6,=X'BDE9FEA577A0A74C'
         MDR   6,4
         AD    6,=X'3E2166D5E672DFB7'
         MDR   6,4
         AD    6,=X'BE4E2B170B80D81D'
         MDR   6,4
         AD    6,=X'3EBD6EB7572E7BB6'
         MDR   6,4
         AD    6,=X'BF1E404FC218C96F'
         MDR   6,4
         AD    6,=X'3F544C8AB1F5FF16'
         MDR   6,4
         AD    6,=X'C0113E001A55760C'
         MDR   6,4
         AD    6,=X'40528D3312983E9A'
         MDR   6,4
         AD    6,=X'406C3B981C824F38'

* STRTERMS: Stirling's remainder = P(z)/x, z = 1/(x*x)
* From 0 to 0.007, within 1.4E-20.
         LD    6,=X'BE74B2A95B7631CF'
         MDR   6,4
         AD    6,=X'3E3716947EBB2E68'
         MDR   6,4
         AD    6,=X'BE27025B4262DAB6'
         MDR   6,4
         AD    6,=X'3E340340292C70A5'
         MDR   6,4
         AD    6,=X'BEB60B60B608F6AB'
         MDR   6,4
         AD    6,=X'4015555555555555'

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
         DC    X'40162E4300000000',X'B9105C610CA86C39'

* QUADRANT: pi/2, with two short heads
QUADRANT DS    0D
         DC    X'411921FB00000000',X'3B54442D00000000'
         DC    X'3518469898CC5170'

* HALFPI: pi/2
HALFPI   DS    0D
         DC    X'411921FB54442D18',X'33469898CC51701C'

* PI: pi
PI       DS    0D
         DC    X'413243F6A8885A31',X'B372CECE675D1FC9'

* LOG10E: 1/log(10)
LOG10E   DS    0D
         DC    X'406F2DEC549B9439',X'B23565522AA82966'

* CONSTANT: (log(2 pi) - 1)/2
CONSTANT DS    0D
         DC    X'406B3F8E4325F5A5'

* TWOS: 2**(j/8) for j = 0 to 31
TWOS     DS    0D
         DC    X'4110000000000000',X'0000000000000000'
         DC    X'411172B83C7D517B',X'B323208373AF14EB'
         DC    X'411306FE0A31B715',X'332DE8D5A46305C8'
         DC    X'4114BFDAD5362A27',X'331D4397AFEC42E2'
         DC    X'4116A09E667F3BCD',X'B36F74D04EC99157'
         DC    X'4118ACE5422AA0DB',X'335BA7C55A192C9C'
         DC    X'411AE89F995AD3AD',X'335E8734D1773206'
         DC    X'411D5818DCFBA487',X'3325DA05AEB66E0E'
         DC    X'4120000000000000',X'0000000000000000'
         DC    X'4122E57078FAA2F6',X'B3464106E75E29D7'
         DC    X'41260DFC14636E2A',X'335BD1AB48C60B91'
         DC    X'41297FB5AA6C544E',X'333A872F5FD885C4'
         DC    X'412D413CCCFE7799',X'3321165F626CDD53'
         DC    X'413159CA845541B7',X'B348B0754BCDA6C9'
         DC    X'4135D13F32B5A75B',X'B342F1965D119BF5'
         DC    X'413AB031B9F7490E',X'334BB40B5D6CDC1C'
         DC    X'4140000000000000',X'0000000000000000'
         DC    X'4145CAE0F1F545EB',X'33737DF23143AC53'
         DC    X'414C1BF828C6DC55',X'B3485CA96E73E8DF'
         DC    X'4152FF6B54D8A89C',X'33750E5EBFB10B88'
         DC    X'415A827999FCEF32',X'33422CBEC4D9BAA5'
         DC    X'4162B39508AA836D',X'336E9F156864B26F'
         DC    X'416BA27E656B4EB5',X'337A1CD345DCC817'
         DC    X'4175606373EE921D',X'B36897E9452647C9'
         DC    X'4180000000000000',X'0000000000000000'
         DC    X'418B95C1E3EA8BD7',X'B319041B9D78A75B'
         DC    X'419837F0518DB8A9',X'336F46AD23182E43'
         DC    X'41A5FED6A9B15139',X'B315E342809DE8F0'
         DC    X'41B504F333F9DE65',X'B37BA682764C8AB5'
         DC    X'41C5672A115506DB',X'B322C1D52F369B22'
         DC    X'41D744FCCAD69D6B',X'B2BC65974466FD2C'
         DC    X'41EAC0C6E7DD2439',X'332ED02D75B3706E'

* ANGLES: atan(j/16) for j = 0 to 16
ANGLES   DS    0D
         DC    X'0000000000000000',X'0000000000000000'
         DC    X'3FFFAADDB967EF4E',X'3136CB2792DC0E2E'
         DC    X'401FD5BA9AAC2F6E',X'B239A6ED0CEC182F'
         DC    X'402F72F6979CB604',X'324D1EC2D3E20727'
         DC    X'403EB6EBF25901BB',X'B23AA48E18428217'
         DC    X'404D89DCDC1FAF2F',X'3234E2D5DA4C693D'
         DC    X'405BD86507937BC2',X'3239C55190916E7F'
         DC    X'406993BB0F308FF3',X'B224DEC1B50B7FF1'
         DC    X'4076B19C1586ED3E',X'B25D480DDD09A1E3'
         DC    X'40832BF4A6D9867E',X'322A4B6A09CB61A5'
         DC    X'408F005D5EF7F5A0',X'B264A37CA1E99A3C'
         DC    X'409A2F80E671BDDA',X'32204226F8E22050'
         DC    X'40A4BC7D1934F709',X'322419A87F2A457E'
         DC    X'40AEAC4C38B4D8C1',X'B27FEB8DA1D0C1AE'
         DC    X'40B8053E2BC2319E',X'3273CB2DA55210A4'
         DC    X'40C0CE85B8AC5266',X'324089DD62C46E93'
         DC    X'40C90FDAA22168C2',X'3234C4C6628B80DC'
