"""All that a worker is sent: the job once, and then a task for each student. No disk is shared."""

import hashlib
import os
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import grader
import reference
from grader.classroom.download import walk
from grader.classroom.students import Student
from grader.spec.model import Assignment
from grader.submission.limits import Allowance, UnusableError
from grader.suite.cases import Suite


@dataclass(frozen=True)
class Job:
    engine: str
    assignment: str
    spec_folder: str
    spec_files: Mapping[str, bytes]
    """The spec first, and then the files that it names, by their paths from that folder."""
    suite: Suite
    mends: bool = True

    @classmethod
    def of(cls, assignment: Assignment, suite: Suite, mends: bool = True) -> "Job":
        spec = Path(os.path.abspath(assignment.path))
        names = (Path(spec.name), *assignment.companions)
        files = {name.as_posix(): (spec.parent / name).read_bytes() for name in names}
        return cls(engine_identity(), assignment.name, str(spec.parent), files, suite, mends)

    @property
    def max_score(self) -> float:
        return sum(self.suite.points.values()) / 100

    def digest(self) -> str:
        about = ascii((self.engine, self.suite.fingerprint, self.mends))
        return digest_of(about.encode(), *self.spec_files.values())


@dataclass(frozen=True)
class StudentTask:
    id: str
    name: str
    late: bool
    notes: tuple[str, ...]
    problem: str
    files: Mapping[str, bytes]
    links: tuple[str, ...]
    digest: str
    """Of the job and all the above. While it stays the same, so does the result."""
    work: str = ""
    """The digest of the files alone."""
    chosen: str = ""
    """The file that the instructor says to grade."""

    @property
    def size(self) -> int:
        return sum(map(len, self.files.values()))


def digest_of(*parts: bytes) -> str:
    digest = hashlib.sha256()
    for part in parts:
        digest.update(len(part).to_bytes(8, "big"))
        digest.update(part)
    return digest.hexdigest()[:32]


def engine_identity() -> str:
    """Our version, Python's, and our source, since a checkout changes between versions."""
    sources = [
        path.read_bytes().replace(b"\r\n", b"\n")
        for folder in (Path(grader.__file__).parent, Path(reference.__file__).parent)
        for path in sorted(folder.rglob("*"), key=Path.as_posix)
        if path.is_file()
        and {"bundled", "__pycache__"}.isdisjoint(path.relative_to(folder).parts)
        and not path.name.startswith(".")
    ]
    python = ".".join(map(str, sys.version_info[:2]))
    return f"rdgrade {grader.__version__} ({digest_of(*sources)[:12]}) on Python {python}"


def task_for(student: Student, job_digest: str, chosen: str = "") -> StudentTask:
    files, problem, allowance = {}, student.problem, Allowance()
    try:
        listed = []
        for path, file in walk(student.files):
            allowance.spend(file.size, "The submission")
            listed.append((path, file))
        allowance.skipped += [path for path, file in listed if not file.open]
        files = {path: file.read(path, file.size) for path, file in listed if file.open}
    except UnusableError as error:
        problem = problem or str(error)
    about = (student.id, student.name, student.late, student.notes, problem)
    links = tuple(allowance.skipped)
    work = digest_of(ascii(list(files)).encode(), *files.values())
    digest = digest_of(ascii((job_digest, about, links, work, chosen)).encode())
    return StudentTask(*about, files, links, digest, work, chosen)
