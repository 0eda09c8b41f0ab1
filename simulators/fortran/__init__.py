"""A FORTRAN IV compiler for the System/360, and the run-time library that its programs call."""
