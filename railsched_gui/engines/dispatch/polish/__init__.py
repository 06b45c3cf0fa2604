"""Making a plan neater at no cost to its score."""
