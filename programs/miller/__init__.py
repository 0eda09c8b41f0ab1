"""What Miller's four exhibits share: their decks, their operator and their cross-check."""
