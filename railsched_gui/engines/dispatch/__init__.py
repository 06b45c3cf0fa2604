"""Which car rides which train."""
