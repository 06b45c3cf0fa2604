"""Plans for large days: whole cars that negotiate for room, beside the search for a proof."""
