"""Builds and runs a submission, and reads its code. Each language is a folder, listed here.

Its `language.py` has a `LANGUAGE`, and its `child/startup.py` has a `start`.
"""

# The first that takes a spec's interface is its language.
LANGUAGES = ("python", "command")

CHILD_MODULES = tuple(f"{__name__}.{name}.child.startup" for name in LANGUAGES)
