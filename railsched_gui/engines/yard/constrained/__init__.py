"""Tasks that may be interrupted, but wait for others, are fixed, or must fit the last shift."""
