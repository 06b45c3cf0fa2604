"""The `railsched` command: one module per subcommand."""
