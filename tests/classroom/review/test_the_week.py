"""An instructor's week after the deadline, from Moodle's download to its uploads."""

import csv
import io
import zipfile

from tests.browsers import chromium
from tests.classes import LENIENT, RIGHT, SPEC, SWAPPED, grade_here, grades, make, scores
from tests.reviews import reviewing

PEOPLE = {"11": "Ada Lee", "12": "Bo Ng", "13": "Cy Roy", "14": "Di Zoë"}
HANDED_IN = {
    "11": "Sunday, 1 March 2026, 11:59 PM",
    "12": "Tuesday, 3 March 2026, 9:00 AM",
    "13": "Thursday, 5 March 2026, 9:00 AM",
    "14": "Sunday, 1 March 2026, 1:00 PM",
}
HEADER = (
    "Identifier,Full name,Status,Grade,Maximum Grade,"
    "Last modified (submission),Last modified (grade),Feedback comments\n"
)


def folder(number):
    return f"{PEOPLE[number]}_{number}_assignsubmission_file"


def test_the_week(tmp_path, write, capsys):
    out, work = tmp_path / "out", {"11": SWAPPED, "12": RIGHT, "13": RIGHT}
    spec = SPEC + "manual: {style: 10}\n"

    def grade(name, *flags, times=HANDED_IN):
        files = {f"{folder(number)}/parser.py": source for number, source in work.items()}
        files |= {f"{folder('14')}/a/parser.py": LENIENT, f"{folder('14')}/b/parser.py": RIGHT}
        rows = [f'Participant {n},{PEOPLE[n]},Submitted,,110.00,"{times[n]}",-,\n' for n in PEOPLE]
        sheet = write("worksheet.csv", HEADER + "".join(rows))
        assert grade_here(tmp_path, make(tmp_path / name, files), "--gradebook", sheet, *flags) == 0
        return " ".join(capsys.readouterr().out.split())

    write("sums.yaml", spec)
    assert "`style` is not marked yet for 3" in grade("monday.zip")
    swapped = scores(out)["11"]
    assert 0 < float(swapped) < 100
    assert scores(out) == {"11": swapped, "12": "100", "13": "100", "14": ""}

    said = grade(
        "monday.zip", "--due", "2026-03-01 23:59 Europe/Paris", "--late", "10%/day,max=30%"
    )
    assert "0 looked at now" in said and "Moodle may deduct for lateness again" in said
    assert scores(out) == {"11": swapped, "12": "78", "13": "67", "14": ""}

    write("out/adjustments.csv", b"id;due;notes\r\n13;2026-03-04;was ill\r\n")
    grade("monday.zip")
    assert scores(out)["13"] == "89"

    with reviewing(out) as review, chromium() as browser:
        page = browser.new_page()
        page.goto(review.address)
        page.click("li >> text=Di Zoë")
        page.select_option("[name=file]", "b/parser.py")
        page.click("button:text-is('Save')")
        page.wait_for_selector("#score:has-text('100')")

        page.goto(review.address + "student?id=11")
        assert "digit, tree" in page.inner_text(".code")
        for number, mark in (("12", "6"), ("13", "7.5"), ("14", "8")):
            page.keyboard.press("m")
            page.keyboard.type(mark)
            page.keyboard.press("Enter")
            page.wait_for_url(f"**/student?id={number}")
        # Moving away saves.
        page.keyboard.type("m9")
        page.keyboard.press("Escape")
        page.keyboard.press("k")
        page.wait_for_url("**/student?id=13")

        page.goto(review.address + "student?id=11")
        page.fill("[name=score]", "95")
        page.fill("[name=comment]", "Très bien.\nOnly <b> is swapped.")
        page.keyboard.press("Control+Enter")
        page.wait_for_url("**/student?id=12")
    assert scores(out) == {"11": "95", "12": "85.5", "13": "97", "14": "109"}

    write("sums.yaml", spec.replace("75", "70").replace("25", "30"))
    work["12"] += "# tidied\n"
    decided = (out / "adjustments.csv").read_bytes()
    said = grade("friday.zip", times=HANDED_IN | {"12": "Wednesday, 4 March 2026, 9:00 AM"})
    assert "4 looked at now" in said
    assert "Bo Ng (12): The work has changed since `style` was decided." in said
    assert f"Ada Lee (11): The checks gave {swapped} when the score was adjusted" in said
    assert (out / "adjustments.csv").read_bytes() == decided
    assert b"13;2026-03-04;was ill;;8\r\n" in decided

    final = {"11": "95", "12": "74.5", "13": "97", "14": "109"}
    assert scores(out) == final
    assert [row["auto_score"] for row in grades(out).values()][1:] == ["100"] * 3
    book = list(csv.DictReader(io.StringIO((out / "gradebook.csv").read_text("utf-8"))))
    assert {row["Identifier"][-2:]: row["Grade"] for row in book} == final
    assert "Tr&#232;s bien.<br>Only &lt;b&gt; is swapped." in book[0]["Feedback comments"]
    with zipfile.ZipFile(out / "feedback.zip") as archive:
        assert archive.namelist() == [f"{folder(number)}/feedback.html" for number in PEOPLE]
        pages = dict(
            zip(PEOPLE, (archive.read(e).decode() for e in archive.namelist()), strict=True)
        )
    for number, text in pages.items():
        assert [each for each in PEOPLE if PEOPLE[each] in text] == [number]
        assert f'">{final[number]}\n' in text and "was ill" not in text
    assert "3 days late: handed in 2026-03-04 09:00 CET, due 2026-03-01 23:59 CET" in pages["12"]
    assert "Set by your instructor" in pages["11"] and "Only &lt;b&gt; is" in pages["11"]
