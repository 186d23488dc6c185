"""Starts, confines and hears the process that runs student code. It knows no language."""
