"""Proves an assignment: its solution, its starter, and the faults that its suite finds."""
