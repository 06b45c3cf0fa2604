"""Why cars are late, and how good a plan is known to be."""
