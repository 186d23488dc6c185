"""Python, which runs inside the child process, where it can be traced and patched."""
