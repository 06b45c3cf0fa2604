"""The layouts that only a table of trains has."""
