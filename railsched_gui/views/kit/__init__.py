"""Widgets, text and colours that all features share."""
