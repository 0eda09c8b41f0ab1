"""The IBM 650 with a 653 (core, index registers, floating point), a 533 read-punch, a 407, tapes and disks.

Comments mark how well a rule is known, with the marks that docs/machines/ibm650.md explains: [IBM] first-hand from
IBM's SOAP tables, [DOC] other documents of the time, [MAN] IBM's manuals at second hand, [2E] two emulators, [1E] one
emulator, [P] Pulley's thesis, [R] our ruling.
"""
