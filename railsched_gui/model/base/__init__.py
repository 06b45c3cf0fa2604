"""What every record is built from: columns, times, typed text and limits."""
