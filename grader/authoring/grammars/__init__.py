"""A grammar on its own, for `rdgrade grammar`: read, surveyed or rewritten."""
