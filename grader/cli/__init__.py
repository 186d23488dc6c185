"""The `rdgrade` command. Each subcommand is a thin front end in a file of its own."""
