"""Finds the class's most similar pairs. What has not changed is not worked out again."""

from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path

from grader.authoring.release.bundle_files import read_folder
from grader.classroom.course import Course
from grader.classroom.job import digest_of
from grader.classroom.records import Record
from grader.classroom.store import KEPT, Store
from grader.classroom.work import work_of
from grader.results.class_result import Pair
from grader.system.internal_errors import InternalErrors
from grader.system.libraries import instructors_library

_NAME = "similar.json"


def similar_pairs(
    store: Store, course: Course, records: Mapping[str, Record], errors: InternalErrors
) -> tuple[Pair, ...]:
    """A student whose code cannot be compared is left out, and named in `errors`."""
    assert course.origin
    starter = work_of(read_folder(Path(course.origin.spec).with_name("starter"))).code
    # The members of a group hand in the same files, so one stands for all.
    students = {e.group or f"/{e.id}": e.id for e in reversed(course.roster.students)}
    ids = sorted(each for each in students.values() if each in records)
    about = [(each, records[each].task_digest, records[each].work) for each in ids]
    digest = digest_of(ascii((about, starter)).encode())
    if (store.kept(_NAME) or {}).get("digest") != digest:
        pairs, left_out = _ranked(store, {e: records[e] for e in ids}, starter, errors)
        # With no digest, it is tried again next time.
        stored = {
            "digest": "" if errors else digest,
            "pairs": list(map(asdict, pairs)),
            "left_out": left_out,
        }
        store.keep(_NAME, stored, durable=False)
    return kept_pairs(store)


def _ranked(
    store: Store, records: Mapping[str, Record], starter: Mapping[str, str], errors: InternalErrors
) -> tuple[list[Pair], list[int]]:
    if len(records) < 2:
        return [], []
    with instructors_library():
        from grader.classroom.similarity import fingerprints, ranking

    def prints(student: str) -> bytes:
        code = work.code if (work := store.work(student)) else {}
        name = f"{KEPT}/prints/{student}"
        key = digest_of(ascii((fingerprints.METHOD, code)).encode()).encode()
        stored = store.read(name)
        if stored[:32] != key or stored[32:64] != digest_of(stored[64:]).encode():
            found = fingerprints.of_files(code).tobytes()
            stored = key + digest_of(found).encode() + found
            store.write_own(name, stored)
        return stored[64:]

    by_student = {}
    for student in records:
        with errors.caught(f"the comparing of {student}'s code with the others'"):
            by_student[student] = fingerprints.from_bytes(prints(student))
    return ranking.rank(
        by_student,
        {student: records[student].wrong_answers for student in by_student},
        fingerprints.of_files(starter, every=True),
    )


def kept_pairs(store: Store) -> tuple[Pair, ...]:
    return tuple(
        Pair(**each | {"same_answers": tuple(each["same_answers"])})
        for each in (store.kept(_NAME) or {}).get("pairs", ())
    )


def prints_left_out(store: Store) -> list[int]:
    """Those of the starter, and those that much of the class shares."""
    return list((store.kept(_NAME) or {}).get("left_out", ()))
