"""Dialogs that make and change trains."""
