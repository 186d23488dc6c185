"""A Result becomes text for people or programs. One file a format."""
