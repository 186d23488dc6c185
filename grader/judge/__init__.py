"""Puts cases to a submission, and says which pass."""
