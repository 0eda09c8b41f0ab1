"""Miller's BALLAT: balanced lattices."""
