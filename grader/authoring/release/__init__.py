"""An assignment to the files that students and grading platforms get."""
