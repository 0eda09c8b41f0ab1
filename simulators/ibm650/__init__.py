"""The IBM 650 with a 653 (core, index registers, floating point) and a 533 read-punch.

Comments mark how well a rule is known, with the marks that docs/ibm650.md explains: [IBM] first-hand from IBM's SOAP
tables, [MAN] IBM's manuals at second hand, [2E] two emulators, [1E] one emulator, [P] Pulley's thesis, [R] our ruling.
"""
