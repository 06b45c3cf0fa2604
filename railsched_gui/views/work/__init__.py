"""What the Yard work and Crews workspaces share."""
