"""An Assignment becomes cases with their expected outcomes."""
