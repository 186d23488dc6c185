"""Canvas puts a group's work under one member's id. Its export of a group set names the rest."""

from collections import defaultdict
from dataclasses import replace
from pathlib import Path

from grader import UsageError
from grader.classroom.gradebook.csv_sheet import parse_sheet, read_limited
from grader.classroom.roster import Roster
from grader.classroom.students import with_usable_ids

Groups = dict[str, dict[str, str]]
"""By the group's name: its members' names, by id."""

_ID, _GROUP = "canvas_user_id", "group_name"


def read_groups(path: Path) -> Groups:
    label = f"the groups export {path}"
    sheet = parse_sheet(read_limited(path, label), label, heading=_ID)
    rows = iter([sheet.cells(at) for at in range(len(sheet.lines))])
    header = next((e for row in rows if {_ID, _GROUP} <= {*(e := [c.lower() for c in row])}), None)
    if not header:
        raise UsageError(
            f"{label} lacks the columns {_ID} and {_GROUP}\n"
            "In Canvas, open the group set under People, and download its course roster CSV."
        )
    groups: Groups = defaultdict(dict)
    for row in rows:
        cells = dict(zip(header, row, strict=False))
        if cells.get(_ID) and cells.get(_GROUP):
            # The first heading, `name`, is translated.
            groups[cells[_GROUP]][cells[_ID]] = "" if header[0] in (_ID, _GROUP) else row[0]
    return dict(groups)


def with_members(roster: Roster, groups: Groups) -> Roster:
    """Each member gets the work as their own, and so has their own adjustments."""
    if roster.layout != "Canvas":
        raise UsageError("--groups is for a Canvas download. To do without, give --groups none")
    students, notes = {each.id: each for each in roster.students}, list(roster.notes)
    for group, members in groups.items():
        own = [students[each] for each in members if each in students]
        if len(own) > 1:
            notes.append(f"{group} has {len(own)} submissions, so none is shared with the others.")
        for member, name in members.items() if len(own) == 1 else ():
            upload = own[0].feedback_path if member == own[0].id else ""
            students[member] = replace(
                own[0], id=member, keys=(member,), name=name, group=group, feedback_path=upload
            )
    return Roster(roster.layout, with_usable_ids(list(students.values())), tuple(notes))
