"""Start Next Day, and the service record that it keeps."""
