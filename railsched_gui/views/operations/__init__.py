"""A day in progress: now, disruptions, overrides and what changed."""
