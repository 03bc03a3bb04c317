"""The `exmor` command: one module for each subcommand."""
