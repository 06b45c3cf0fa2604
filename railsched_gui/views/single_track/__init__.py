"""Resolve Conflicts: who waits where on single track."""
