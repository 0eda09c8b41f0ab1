"""Miller's Type III: incomplete blocks not arranged in replications or groups."""
