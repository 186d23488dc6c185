"""The code that runs beside the student's. It imports little, since every check waits for it."""
