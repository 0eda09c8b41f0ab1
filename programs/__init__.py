"""The exhibits. Each folder with a `manifest.toml` is one; `programs.catalog` finds them."""
