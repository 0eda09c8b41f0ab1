"""The strip-split-plot example of the IMSL C Stat Library manual."""
