"""Each machine's own console and view, in a module that has the machine's name."""
