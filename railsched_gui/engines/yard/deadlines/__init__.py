"""Meeting deadlines by interrupting tasks: the flow test, and what is built on it."""
