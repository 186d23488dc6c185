"""Times `rdgrade check` beside by_hand.py, the pytest file that an instructor would write.

python -m benchmarks.check_speed
"""

import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil
import yaml

ROOT = Path(__file__).parent.parent
SAMPLES = ROOT / "tests" / "samples" / "arithmetic"
RIGHT = SAMPLES / "right-plain"
LOX = ROOT / "assignments" / "lox" / "solution"
ROUNDS = 5
HANGS = ("left-recursion", "infinite-loop")

Command = tuple[list[str], dict[str, str]]


def start(command: Command, scratch: str) -> subprocess.Popen[bytes]:
    words, settings = command
    # Both sides run from bytecode, as they do once installed.
    environment = os.environ | settings | {"PYTHONPYCACHEPREFIX": f"{scratch}/bytecode"}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    return subprocess.Popen(words, env=environment, cwd=scratch, stdout=subprocess.DEVNULL)


def seconds(command: Command, scratch: str, exit_code: int = 0) -> float:
    began = time.perf_counter()
    if start(command, scratch).wait() != exit_code:
        sys.exit(f"{command[0]} did not exit with {exit_code}")
    return time.perf_counter() - began


def peak_megabytes(command: Command, scratch: str) -> float:
    """The largest sum of resident memory over the process and all its children."""
    process, peak = start(command, scratch), 0
    while process.poll() is None:
        try:
            parent = psutil.Process(process.pid)
            family = [parent, *parent.children(recursive=True)]
            peak = max(peak, sum(each.memory_info().rss for each in family))
        except psutil.Error:
            continue
    return peak / 2**20


def check(submission: Path, cache: str, assignment: str = "arithmetic") -> Command:
    rdgrade = str(Path(sys.executable).with_name("rdgrade"))
    return [rdgrade, "check", assignment, str(submission)], {"RDGRADE_CACHE": cache}


def by_hand() -> Command:
    words = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider"]
    right = str(RIGHT / "parser.py")
    return [*words, str(ROOT / "benchmarks" / "by_hand.py")], {
        "SUBMISSION": right,
        "SOLUTION": right,
    }


def main() -> None:
    expected = yaml.safe_load((SAMPLES.parent / "expected.yaml").read_text())
    with tempfile.TemporaryDirectory() as scratch:
        cache = f"{scratch}/cache"
        seconds(by_hand(), scratch)
        seconds(check(SAMPLES / "groups-left", cache), scratch, 1)
        lox = check(LOX, cache, "lox")
        seconds(lox, scratch)
        rows = ("baseline", "uncached", "lox", *expected)
        times: dict[str, list[float]] = {name: [] for name in rows}
        # Taking turns spreads any other load on the machine over all alike.
        for number in range(ROUNDS):
            times["baseline"].append(seconds(by_hand(), scratch))
            times["uncached"].append(seconds(check(RIGHT, f"{scratch}/new-{number}"), scratch))
            times["lox"].append(seconds(lox, scratch))
            for name, each in expected.items():
                code = int(each["marks"] != "full")
                times[name].append(seconds(check(SAMPLES / name, cache), scratch, code))
        memory = [peak_megabytes(check(RIGHT, each), scratch) for each in (cache, f"{scratch}/new")]

    median = {name: statistics.median(each) for name, each in times.items()}
    baseline, right = median["baseline"], median["right-plain"]
    print(f"Python {platform.python_version()}, {os.cpu_count()} cores, median of {ROUNDS} runs")
    for name, taken in median.items():
        ratios = f"{taken / baseline:7.2f}x baseline{taken / right:7.2f}x right"
        print(f"{name:30}{taken:6.2f} s{ratios}")
    ending = [name for name in expected if expected[name].get("mistake") not in HANGS]
    worst, worst_ending = (max(names, key=median.__getitem__) for names in (expected, ending))
    print(f"\ncached: {right / baseline:.2f}x baseline, {memory[0]:.0f} MB")
    print(f"uncached: {median['uncached'] / baseline:.2f}x baseline, {memory[1]:.0f} MB")
    print(f"lox, cached: {median['lox'] / baseline:.2f}x baseline")
    print(f"slowest: {median[worst] / baseline:.2f}x baseline, {worst}")
    print(f"slowest without a hang: {median[worst_ending] / right:.2f}x right, {worst_ending}")


if __name__ == "__main__":
    main()
