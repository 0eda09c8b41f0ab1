"""The search for misread characters, by trying other readings on the emulated machine. See docs/mend.md."""
