"""Make an exhibit's folder, and keep its record of emendations. See docs/curating/own-exhibits.md."""
