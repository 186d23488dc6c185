"""Builds and runs a submission, and reads its code. `registry.py` lists the languages."""
