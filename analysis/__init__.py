"""Modern statistics in numpy, written from the formulas. Nothing here knows of the machines that it checks."""
