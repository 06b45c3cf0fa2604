"""Widgets. They show state and ask the controller for changes."""
