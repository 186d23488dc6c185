"""Reads the notations of other tools and standards, and translates them into a spec's own."""
