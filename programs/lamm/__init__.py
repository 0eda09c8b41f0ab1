"""F4-165, Richard A. Lamm's hierarchical analysis of variance for the LGP-30 (1959)."""
