"""The public functions, each in a module named for its command."""
