"""The Crews workspace."""
