"""Live pages: the runtime that a browser needs, the Python that runs there, and the scripts that draw."""
