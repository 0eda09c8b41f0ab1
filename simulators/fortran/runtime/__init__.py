"""The host side of a FORTRAN run: FORMAT conversion, the I/O units, and what is done about errors."""
