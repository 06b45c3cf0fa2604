"""Work that runs in a worker process. Nothing here imports Qt, so workers start quickly."""
