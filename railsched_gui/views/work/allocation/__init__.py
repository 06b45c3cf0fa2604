"""The Repair gangs workspace."""
