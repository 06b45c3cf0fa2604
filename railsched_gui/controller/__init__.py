"""The state behind the window, and every change to it."""
