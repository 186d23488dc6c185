"""Faults of rdgrade's own, in work that a score does not rest on."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from grader import UsageError


class InternalErrors(list[str]):
    """One sentence for each. Only the error's type is told: its text may quote a hidden case."""

    @contextmanager
    def caught(self, work: str, but: type[Exception] = UsageError) -> Iterator[None]:
        """Notes an error in the block, and carries on after it. `work` says what was stopped."""
        try:
            yield
        except Exception as error:
            if isinstance(error, UsageError | but) or os.environ.get("RDGRADE_DEBUG"):
                raise
            cause = getattr(error, "strerror", None) or type(error).__name__
            self.append(f"A fault in rdgrade ({cause}) stopped {work}.")


@contextmanager
def unquoted(where: str) -> Iterator[None]:
    """A student's page gives the reason for a fault, so this one's own text is left out."""
    try:
        yield
    except UsageError:
        raise
    except Exception as error:
        raise RuntimeError(f"{type(error).__name__} {where}") from error
