"""The commands, by subject. Each module has a `COMMANDS` table; `interpreter` joins them."""
