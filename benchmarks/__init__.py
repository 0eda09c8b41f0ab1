"""Speed, measured side by side with other programs. Run `python bootstrap.py benchmark [NAME...]`."""
