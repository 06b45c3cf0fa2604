"""Painting the map, on screen and on paper."""
