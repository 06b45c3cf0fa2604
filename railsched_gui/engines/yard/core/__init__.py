"""What every yard method shares: the problem in whole numbers, its events, and its crews."""
