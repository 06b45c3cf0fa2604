"""What the engines find about a plan, as records, and the one place where it is put into words."""
