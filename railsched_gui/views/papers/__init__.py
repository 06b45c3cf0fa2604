"""Papers for crews, and pictures of the plan."""
