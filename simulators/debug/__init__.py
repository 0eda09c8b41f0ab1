"""The reversible debugger, for any machine and with no screen. Start from `session.Session` and `interpreter`."""
