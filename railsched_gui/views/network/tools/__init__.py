"""One class for each thing the pointer can do on the map."""
