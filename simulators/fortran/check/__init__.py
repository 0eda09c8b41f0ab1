"""Resolve names, types and storage, and turn the syntax tree into a typed tree."""
