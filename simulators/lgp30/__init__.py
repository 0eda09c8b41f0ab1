"""The Librascope LGP-30 and its Flexowriter.

Comments mark how well a rule is known, with the marks that docs/machines/lgp30.md explains: [PM] the 1957 programming
manual, [TAPE] surviving programs, [SIMH] that simulator, [L21] emulators of the later LGP-21, [R] our ruling.
"""
