"""Runs inside the contained process, and starts the program from there."""
