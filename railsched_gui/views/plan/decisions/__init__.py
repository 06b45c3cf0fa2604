"""The loading decision at the current step."""
