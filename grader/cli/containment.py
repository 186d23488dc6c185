"""The flags about the sandbox, and the warning where it has gaps."""

import argparse
import os
from collections.abc import Mapping

from grader.cli.main import complain
from grader.sandbox import policy


class _SetMode(argparse.Action):
    """Through the environment, so that worker processes hear of it too."""

    def __call__(self, *_: object, **__: object) -> None:
        os.environ[policy.SETTING] = str(self.const)


def add_sandbox(parser: argparse.ArgumentParser) -> None:
    flags = parser.add_mutually_exclusive_group()
    for flag, mode, meaning in (
        ("--require-sandbox", "require", "refuse to run code unless every protection holds"),
        ("--no-sandbox", "off", "run code with all of your own rights"),
    ):
        flags.add_argument(flag, action=_SetMode, nargs=0, const=mode, help=meaning)


def warn_of_gaps(held: Mapping[str, bool]) -> None:
    if held and policy.mode() != "off" and (gaps := policy.gaps_in_words(held)):
        complain(f"Warning: the sandbox is not whole: {gaps}. Run only code that you trust.")
