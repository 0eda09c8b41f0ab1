"""HI-AOV, Paul E. Pulley Jr.'s hierarchical analysis of variance for the IBM 650-653 (1959)."""
