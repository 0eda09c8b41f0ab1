"""The panes, one a module. Each draws a frame, and asks for what it wants done by a message."""
