"""How many trains the jobs need."""
