"""The search for misread characters, by trying other readings on the emulated machine. See docs/curating/mend.md."""
