"""From the relaxation to whole cars."""
