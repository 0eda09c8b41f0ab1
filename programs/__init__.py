"""The exhibits. Each folder with a `manifest.toml` is one; `programs.framework.catalog` finds them."""
