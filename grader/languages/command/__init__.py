"""Any program that the spec's own commands build and run."""
