"""Who waits where, so that no two trains are in one another's way on single track."""
