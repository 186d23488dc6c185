"""What runs inside that process before, and beside, the student's code."""
