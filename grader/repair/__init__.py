"""Searches for patches, and says what the suite bears out of each."""
