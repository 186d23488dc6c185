"""Lists the bundled assignments, and starts new ones."""
