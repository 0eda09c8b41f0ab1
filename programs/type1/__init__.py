"""Miller's Type I: incomplete blocks arranged in replications."""
