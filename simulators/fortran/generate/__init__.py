"""Generate System/360 code from the typed tree."""
