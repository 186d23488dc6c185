"""The bundles of Gradescope and Classroom 50. Each grades with its own spec, suite and rdgrade."""

import shlex

from grader.authoring.release import wheel
from grader.authoring.release.bundle_files import Files, from_template, inside, joined
from grader.authoring.release.requirements import distributions_for
from grader.authoring.release.toolchains import packages_for
from grader.spec.model import Assignment


def gradescope_bundle(assignment: Assignment, spec: Files) -> Files:
    extra = assignment.path.parent / "setup.sh"
    # bash takes a carriage return for a part of the command.
    own = {"own_setup.sh": extra.read_bytes().replace(b"\r\n", b"\n")} if extra.is_file() else {}
    languages = (assignment, *assignment.alternatives)
    tools = dict(pair for each in languages for pair in packages_for(each.interface).items())
    needs = shlex.join([*distributions_for(assignment), f"./{wheel.NAME}"])
    setup = from_template("setup.sh", wheel=wheel.NAME, needs=needs, tools=tools, own=bool(own))
    ours = {"setup.sh": setup, "run_autograder": from_template("run_autograder")}
    return joined(ours, own, {wheel.NAME: wheel.own_wheel()}, inside("assignment", spec))


def classroom50_bundle(assignment: Assignment, spec: Files) -> Files:
    libraries = distributions_for(assignment)
    entry = {"autograder.py": from_template("autograder.py", wheel=wheel.NAME, libraries=libraries)}
    return joined(entry, {wheel.NAME: wheel.own_wheel()}, inside("assignment", spec))
