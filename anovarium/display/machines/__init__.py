"""One module for each machine, which offers its `PORTRAIT`."""
