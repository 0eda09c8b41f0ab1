"""A very small machine. A test copies this folder into `simulators`, as "Adding a machine" describes."""
