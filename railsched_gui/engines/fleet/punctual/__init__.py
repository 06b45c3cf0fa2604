"""A given number of trains, routed and timed for the most cars on time."""
