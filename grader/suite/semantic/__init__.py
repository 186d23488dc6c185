"""Grows programs that mean something, for a language whose solution is the oracle."""
