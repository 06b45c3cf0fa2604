"""The one table reader and the one table writer behind every import and export."""
