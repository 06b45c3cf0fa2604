"""Single track: its sections, and the trains that would be in one another's way on them."""
