"""What comes before the compiler: files, job control and libraries become cards of source and of data."""
