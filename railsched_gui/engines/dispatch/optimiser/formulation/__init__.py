"""The problem as arrays: graph, demands, columns, goals and pricing."""
