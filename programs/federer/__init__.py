"""W. T. Federer's report on augmented designs, with its GAUSS and SAS programs."""
