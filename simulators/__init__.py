"""The emulated machines and their media. Nothing here knows of statistics or exhibits."""
