"""The inner loops, compiled for large days. Each gives what its NumPy or Python form gives."""
