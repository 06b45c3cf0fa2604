"""Why cars are late, what would help, and how the methods compare."""
