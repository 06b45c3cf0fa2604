"""The best plan on any network, by generating itineraries, with bounds and proof."""
