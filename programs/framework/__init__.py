"""What all exhibits share: manifests, checks, results, and the punching of tables."""
