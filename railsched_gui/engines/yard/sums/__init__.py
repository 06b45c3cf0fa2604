"""The optimiser for a sum of costs, when tasks may be interrupted."""
