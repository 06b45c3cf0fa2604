"""Makes a scenario from one service day of a GTFS feed."""
