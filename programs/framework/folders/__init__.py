"""An exhibit that is only a folder of data, as a curator makes one. See docs/own-exhibits.md."""
