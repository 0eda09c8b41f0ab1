"""One module a subcommand, each with a click command named `command`. Its function returns the exit status."""
