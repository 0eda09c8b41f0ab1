"""Miller's Type II: incomplete blocks arranged in groups of replications."""
