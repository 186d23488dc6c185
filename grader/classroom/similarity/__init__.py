"""Which submissions are alike. It is evidence for a person, and changes no score."""
