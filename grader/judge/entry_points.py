"""Finds the main file by what the files do, where their names do not settle it."""

import tempfile
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from grader.judge.judge import Judge
from grader.languages.harness import Harness
from grader.languages.registry import harness_for
from grader.languages.request import Request
from grader.spec.model import Assignment
from grader.submission.files import UNNAMED
from grader.submission.finder import Files, archive_suffix, resembles, wanted_files
from grader.submission.imports import import_graph, importers, not_imported
from grader.submission.limits import Allowance, UnusableError
from grader.submission.opening import open_submission
from grader.suite.cache import suite_in
from grader.suite.cases import Suite
from grader.suite.frozen_oracle import answer_key_for

_MOST_READ = 200
_MOST_TRIED = 12
"""A folder with more is no one piece of work, and what it holds is not run unasked."""
_GOOD_INPUTS, _BAD_INPUTS = 24, 4
_LONGEST = 80


@dataclass(frozen=True)
class EntryPoints:
    assignment: Assignment
    suite: Suite | int = 0
    """The assignment's, or its seed."""

    def __call__(self, files: Files, likely: list[str], sources: list[str]) -> list[str]:
        """The files that may be the main one. `likely` are those that their names speak for.

        A likely file yields only to one that imports it, since any other may be an old draft.
        """
        is_named = any(resembles(each, wanted_files(self.assignment)) for each in likely)
        is_script = self.assignment.interface.is_script
        if (is_named and not is_script) or not 1 < len(sources) <= _MOST_READ:
            return likely or sources
        graph = import_graph(files, list(dict.fromkeys([*likely, *sources])))
        others = importers(graph, likely) if likely else sources
        if 1 < len(likely) + len(others) <= _MOST_TRIED:
            for group in (likely, others):
                if group and (answering := self._answering(files, group, sources)):
                    return not_imported(graph, answering)
        if is_named or (likely and not is_script):
            return likely
        return not_imported(graph, [*likely, *others])

    def _answering(self, files: Files, paths: list[str], sources: list[str]) -> list[str]:
        from grader.submission.archives import write_files

        kept, allowance = {}, Allowance()
        # The folder may be a whole desktop, so only as much as fits is copied, the code first.
        with suppress(UnusableError):
            for path in dict.fromkeys([*paths, *sources, *files]):
                if not archive_suffix(path):
                    kept[path] = files[path]
                    allowance.spend(len(kept[path]), path)
        with tempfile.TemporaryDirectory(prefix="rdgrade-", ignore_cleanup_errors=True) as copy:
            (folder := Path(copy, UNNAMED)).mkdir()
            write_files(kept, folder)
            counts = {each: self._right_answers(folder, each) for each in paths}
        # To echo the input is right for a lone number, and so for a few inputs by luck.
        return [each for each in paths if counts[each] > max(1, max(counts.values()) / 2)]

    def _right_answers(self, folder: Path, main: str) -> int:
        """How many different ones it gives, so that a constant answer counts once."""
        try:
            with (
                open_submission(folder, self.assignment, main=main) as (submission, language),
                harness_for(submission, language) as harness,
            ):
                return 0 if harness.load().failure else len(self._right_on_a_sample(harness))
        except UnusableError:
            return 0

    def _right_on_a_sample(self, harness: Harness) -> set[str | None]:
        suite = suite_in(harness.assignment, self.assignment, self.suite)
        judge = Judge(answer_key_for(harness.assignment), harness)
        step = harness.interface.parser_step or harness.interface.steps[-1]
        every = (suite.public or suite).cases[step.name]
        good = [case for case in every if case.expected and len(case.text) <= _LONGEST]
        cases = (
            good[:: len(good) // _GOOD_INPUTS + 1]
            + [case for case in every if not case.expected][:_BAD_INPUTS]
        )
        calls = judge.own_calls(step)
        judge.habits.stops_at_prompt = bool(
            harness.interface.program and harness.interface.program.one_line
        )
        outcomes = judge.run(Request(calls), cases)
        right = (c for c, e in zip(cases, outcomes, strict=False) if judge.passes(step, c, e))
        return {case.expected for case in right}
