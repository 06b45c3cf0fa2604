"""Opening, writing and finding files safely."""
