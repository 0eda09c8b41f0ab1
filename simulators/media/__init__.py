"""Cards, paper tape, printed pages and the files that hold them."""
