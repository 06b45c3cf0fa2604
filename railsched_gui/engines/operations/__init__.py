"""Planning a day that is already in progress."""
