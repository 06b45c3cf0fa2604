"""Tables that are written and never read back."""
