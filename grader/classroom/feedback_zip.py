"""feedback.zip: each student's page, under the name that their LMS's bulk upload looks for."""

import html
import io
import zipfile
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from grader.classroom.roster import Roster
from grader.report.class_text import score_in_words, who
from grader.report.html_pages import with_head
from grader.results.class_result import ClassResult, Standing

# Canvas shows the file under the name of the student's own upload, so it may open in an editor.
_FOR_AN_EDITOR = """\
<!--
This is your feedback. To see all of it, rename this file to feedback.html and open it.

{}
-->
"""


def feedback_zip(
    roster: Roster, result: ClassResult, pages: Mapping[str, bytes]
) -> tuple[bytes, list[str]]:
    """The archive, and a note on who is not in it."""
    standings = {each.id: each for each in result.standings}
    has_upload = any(each.feedback_path for each in roster.students)
    groups = defaultdict(list)
    for student in roster.students:
        groups[student.group].append(standings[student.id])
    reached = {each.group for each in roster.students if each.feedback_path} - {""}
    written, left_out = io.BytesIO(), []
    with zipfile.ZipFile(written, "w") as archive:
        for student in (each for each in roster.students if each.id in pages):
            standing, page = standings[student.id], pages[student.id]
            if has_upload and not student.feedback_path:
                left_out += [who(standing)] * (student.group not in reached)
                continue
            if has_upload and student.group:
                standing = _for_everyone(student.group, groups[student.group])
                page = with_head(page, result.assignment, standing)
            if roster.layout == "Canvas":
                words = html.escape(score_in_words(standing), quote=False)
                page = _FOR_AN_EDITOR.format(words).encode(errors="replace") + page
            # With no date, the same grades give the same bytes.
            entry = zipfile.ZipInfo(student.feedback_path or f"{student.id}.html")
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, page, zipfile.ZIP_DEFLATED, 1)
    note = f"Not in feedback.zip, since {roster.layout} has no file of theirs to attach it to: "
    return written.getvalue(), [note + ", ".join(left_out)] * bool(left_out)


def _for_everyone(group: str, members: list[Standing]) -> Standing:
    """Canvas gives one member's file to the whole group, so it holds only what they all share."""
    shared = replace(members[0], id=group, name=group)
    if len({(each.score, each.account) for each in members}) > 1:
        account = (("The checks. Your own final score is in the gradebook", ""),)
        shared = replace(shared, score=shared.auto_score, out_of=None, account=account, late=False)
    return shared if len({each.comment for each in members}) == 1 else replace(shared, comment="")
