"""Outcomes become a Result: scores, smallest inputs and named mistakes."""
