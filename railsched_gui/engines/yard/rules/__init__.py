"""The published rules, each of which is best under conditions that the model checks."""
