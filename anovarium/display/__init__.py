"""What the terminal app, the pages and the live pages share in showing a machine at work. Nothing here draws."""
