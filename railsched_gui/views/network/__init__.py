"""The network map and the tools that draw on it."""
