"""Why cars are late, what would help, how the methods compare, and how many trains it takes."""
