"""The fewest trains that carry every car."""
