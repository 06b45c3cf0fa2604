"""Edits: each takes a document and returns a new one."""
