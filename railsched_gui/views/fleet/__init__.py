"""How many trains."""
