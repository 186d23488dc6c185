"""Groups failing cases into faults, and ranks the lines for each."""
