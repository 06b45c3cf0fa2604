"""Itineraries through the timetable, and a plan that can take them."""
