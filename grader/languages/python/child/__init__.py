"""Runs beside the student's code. It must start quickly, so it imports little."""
