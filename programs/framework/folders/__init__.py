"""An exhibit that is only a folder of data, as a curator makes one. See docs/curating/own-exhibits.md."""
