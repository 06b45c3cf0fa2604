"""What a feature may add to the window."""
