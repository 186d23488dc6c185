"""Times `rdgrade grade` beside by_hand.py looped over the same class on the same cores.

python -m benchmarks.class_speed [--count 500] [--sample 24] [--beside FOLDER]
"""

import argparse
import os
import random
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from unittest import mock

from benchmarks.classes import mixed_sources, timed_grade, with_hangs, write_class
from benchmarks.timing import Time, add_beside, by_hand, median, now, ratio, since, start, timed
from grader.classroom.workers.scheduling import all_cores
from grader.pipeline import grade
from grader.sandbox import policy
from grader.spec.loading import load_assignment
from grader.suite.cache import suite_for

_IN_TURNS = 100


def loop_time(sample: list[Path], count: int, scratch: str) -> Time:
    """For `count` submissions like these, with every core busy."""

    def one(folder: Path) -> float:
        began = time.perf_counter()
        start(by_hand(folder), scratch).wait()
        return time.perf_counter() - began

    began, scale = now(), count / len(sample)
    with ThreadPoolExecutor(all_cores()) as threads:
        # A sum, so that a core that idles at the sample's end is not held against the loop.
        wall = sum(threads.map(one, sample)) / all_cores()
    return Time(wall * scale, since(began).cpu * scale)


def sandbox_share(submissions: list[Path]) -> float:
    """Each submission with the sandbox and without, so that a drift in speed cancels out."""
    assignment = load_assignment("arithmetic")
    suite, taken = suite_for(assignment), {"on": 0.0, "off": 0.0}
    for number, folder in enumerate(submissions):
        for mode in sorted(taken, reverse=bool(number % 2)):
            with mock.patch.dict(os.environ, {policy.SETTING: mode}):
                began = time.perf_counter()
                grade(assignment, suite, folder, mend=False)
                taken[mode] += time.perf_counter() - began
    return taken["on"] / taken["off"] - 1


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("--count", type=int, default=500)
    parser.add_argument("--sample", type=int, default=24, help="how many the loop is timed on")
    add_beside(parser)
    options = parser.parse_args()
    count, few = options.count, options.count // 5
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        sources = mixed_sources(count, scratch)
        ending = write_class(scratch / "class", sources, count)
        hanging = write_class(scratch / "hanging", with_hangs(sources), few)
        plans = {"--no-mend": (ending, ["--no-mend"], None), "with mending": (ending, [], None)}
        plans |= {"hangs": (hanging, [], None), "hangs, --no-mend": (hanging, ["--no-mend"], None)}
        if other := options.beside:
            small = write_class(scratch / "small", sources, 4)
            timed_grade("arithmetic", small, scratch / "warm", scratch, checkout=other)
            plans = {"beside": (ending, [], other), **plans, "hangs, beside": (hanging, [], other)}
        sample = random.Random(0).sample(sorted(ending.iterdir()), min(options.sample, count))
        timed(by_hand(), name)
        runs, loops = {}, []
        # In turns, so that a drift in the machine's speed favours none.
        for number, (title, (source, flags, checkout)) in enumerate(plans.items()):
            out = scratch / title
            runs[title] = timed_grade("arithmetic", source, out, scratch, *flags, checkout=checkout)
            if number < 3:
                loops.append(loop_time(sample, count, name))
        again = timed_grade("arithmetic", ending, scratch / "with mending", scratch)
        share = sandbox_share(sorted(ending.iterdir())[:_IN_TURNS])

    loop = median(loops)
    print(f"{count} submissions on {all_cores()} cores, and {few} of which a quarter hang")
    print(f"by_hand.py, from a sample of {len(sample)}:", end=" ")
    print(*(f"{each.wall:.0f} s (CPU {each.cpu:.0f} s)" for each in loops), sep=", ")
    for title, run in runs.items():
        size = few if title.startswith("hangs") else count
        faster = f", {ratio(loop, Time(run.seconds, run.cpu_seconds))} as fast" * (size == count)
        print(f"{title}: {run.seconds:.1f} s, {run.cpu_seconds / size:.3f} s of CPU each{faster}")
    quick = runs["--no-mend"]
    print(f"of the {quick.cpu_seconds:.1f} s of CPU with --no-mend:")
    print(f"  {quick.student_seconds:.1f} s are in the students' own code")
    print(f"  {quick.main_cpu_seconds:.1f} s are in the main process, which ranks and publishes")
    print(f"with and without the sandbox, a student at a time: it adds {share:.0%}")
    print(f"again, with nothing changed: {again.seconds:.1f} s")


if __name__ == "__main__":
    main()
