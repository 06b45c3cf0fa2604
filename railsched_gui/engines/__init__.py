"""The algorithms. They know neither files nor Qt."""
