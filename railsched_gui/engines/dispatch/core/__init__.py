"""The numbered problem, what fits where, and what makes a plan better."""
