"""Make an exhibit's folder, and keep its record of emendations. See docs/own-exhibits.md."""
