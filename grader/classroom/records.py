"""results/<id>.json: what `check --format json` prints, with our own keys beside it."""

import json
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from grader.classroom.job import Job, StudentTask, digest_of
from grader.report.html_pages import without_head
from grader.report.json_format import as_json
from grader.results.class_result import Standing
from grader.results.result import FAILED, Check, Result

_ABOUT = ("id", "name", "status", "late", "reason")
_OWN_DETAILS = re.compile(r", only .*| Also missing: .*|\S+:\d+(:\d+)?: ")
_OF_A_CHECK = ("name", "score", "max_score", "cases", "failed")


@dataclass(frozen=True)
class Record:
    standing: Standing
    """Before any decision of the instructor's."""
    task_digest: str = ""
    page_digest: str = ""
    work: str = ""
    chosen: str = ""
    suite: str = ""
    out_of: float = 0.0
    wrong_answers: tuple[str, ...] = ()


def page_digest(page: bytes) -> str:
    return digest_of(without_head(page))


def record_text(
    standing: Standing, result: Result | None, job: Job, task: StudentTask, page: bytes
) -> str:
    blank = Result(job.assignment, job.suite.fingerprint, job.suite.seed, (), (), ())
    scores = (result or blank).to_dict()
    if not result:
        scores |= {"score": None, "max_score": job.max_score}
    scores["internal_errors"] = standing.internal_errors
    about = {key: getattr(standing, key) for key in _ABOUT}
    run = {
        "engine": job.engine,
        "task": task.digest,
        "page": page_digest(page),
        "work": task.work,
        "file": task.chosen,
        "titles": [finding.title for finding in (result or blank).findings],
        "mends": [finding.edit for finding in (result or blank).findings if finding.fix],
    }
    return as_json(about | {"notes": standing.notes} | scores | {"run": run})


def _obstacle(stored: dict[str, Any]) -> str:
    """Without what differs from one student to the next, such as their files and lines."""
    said = [e["message"] for e in stored["findings"] if e["mistake"] == "load-error"]
    whole = stored["reason"] or "".join(said[:1] if not stored["score"] else [])
    return _OWN_DETAILS.sub("", " ".join(whole.split("\n")[:2])).strip()


def _lacks(stored: dict[str, Any]) -> Iterator[str]:
    for skill in stored.get("skills", ()):
        if skill["status"] == FAILED:
            # A whole class is held in memory, and shares these names.
            yield sys.intern(": ".join(dict.fromkeys([skill["check"], skill["name"]])))


def _hidden_note(stored: dict[str, Any]) -> str:
    checks, cases = (stored["withheld"][key] for key in ("checks", "cases"))
    return Result("", "", 0, (), (), (), withheld_checks=checks, withholds_cases=cases).hidden_note


def _wrong_answers(stored: dict[str, Any]) -> Iterator[str]:
    """Each input is the smallest that fails, so the same mistake tends to give the same one."""
    for finding in stored["findings"]:
        if finding["input"] is not None and finding["actual"]:
            yield f"{finding['input'][:100]!r} gives {finding['actual'][:100]}"


def read_record(data: bytes) -> Record | None:
    """None for one that is damaged, which is then graded again."""
    try:
        stored = json.loads(data)
        mistakes = (finding["mistake"] for finding in stored["findings"])
        fixes = (finding.get("fix") for finding in stored["findings"])
        standing = Standing(
            **{key: stored[key] for key in _ABOUT},
            notes=tuple(stored["notes"]),
            score=None if stored["score"] is None else float(stored["score"]),
            checks={e["name"]: Check(*(e[key] for key in _OF_A_CHECK)) for e in stored["checks"]},
            mistakes=tuple(zip(mistakes, stored["run"]["titles"], strict=True)),
            obstacle=_obstacle(stored),
            lacks=tuple(_lacks(stored)),
            mends=tuple(zip(stored["run"].get("mends", ()), filter(None, fixes), strict=True)),
            hidden_note=_hidden_note(stored),
            internal_errors=tuple(stored.get("internal_errors", ())),
        )
        run = stored["run"]
        return Record(
            standing,
            run["task"],
            run["page"],
            run.get("work", ""),
            run.get("file", ""),
            stored["suite"],
            float(stored["max_score"]),
            tuple(_wrong_answers(stored)),
        )
    except (ValueError, LookupError, TypeError):
        return None
