"""How each LMS names what it puts in a download. To add one, write `attempts` and list it.

It gives each student what the LMS knows of `handed_in`, `late` and `feedback_path`.
"""

from collections.abc import Callable, Iterator

from grader.classroom.download import Items
from grader.classroom.lms import blackboard, brightspace, canvas, gradescope_export, moodle
from grader.classroom.students import Attempt

LAYOUTS: dict[str, Callable[[Items], Iterator[Attempt]]] = {
    "Gradescope": gradescope_export.attempts,
    "Moodle": moodle.attempts,
    "Blackboard": blackboard.attempts,
    "Brightspace": brightspace.attempts,
    # Its pattern is the loosest, and on a tie the earlier wins.
    "Canvas": canvas.attempts,
}
