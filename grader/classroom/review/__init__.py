"""`rdgrade review`: a results folder as pages for marking, served to this machine alone."""
