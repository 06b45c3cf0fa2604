"""What the Yard work and Repair gangs workspaces share."""
