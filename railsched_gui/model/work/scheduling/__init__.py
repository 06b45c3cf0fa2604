"""What is said about a yard and its schedule: guarantees, proofs and rankings."""
