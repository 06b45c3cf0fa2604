"""The yard by the clock: times, shifts and tables as people type and read them."""
