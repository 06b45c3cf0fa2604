"""The day as it runs."""
