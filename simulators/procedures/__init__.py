"""Operators' procedures as data, for any machine: what is loaded, set and pressed, and what each stop means."""
