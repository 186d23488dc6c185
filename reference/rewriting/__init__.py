"""Rewrites that keep a grammar's language. None keeps its actions."""
