"""The welcome and the manual."""
