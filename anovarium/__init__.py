"""Anovarium: the analysis-of-variance programs of 1959 and 1969, run on emulated machines and checked by numpy."""

__version__ = "1.0.0"
