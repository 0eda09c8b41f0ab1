"""Read cards, and parse their statements into a syntax tree."""
