"""The Yard work workspace."""
