"""Arguments that several commands take."""

import argparse


def add_assignment(parser: argparse.ArgumentParser) -> None:
    meaning = "a bundled assignment's name, a YAML spec, or its folder"
    parser.add_argument("assignment", metavar="ASSIGNMENT", help=meaning)


def add_submission(parser: argparse.ArgumentParser, default: str | None = ".") -> None:
    meaning = "a file, folder or zip (default: .)"
    parser.add_argument(
        "submission", metavar="SUBMISSION", nargs="?", default=default, help=meaning
    )


def add_seed(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="draw other random cases")
