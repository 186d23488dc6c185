"""The pages, and what their forms do."""

import secrets
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from flask import Flask, Response, abort, flash, get_flashed_messages, redirect, request
from flask.typing import ResponseReturnValue
from pygments.formatters import HtmlFormatter

from grader import UsageError
from grader.classroom.decisions.editing import ConflictError, Edit
from grader.classroom.review.forms import FormError, edits_of_many, edits_of_one
from grader.classroom.review.listings import findings_of, side_by_side, with_findings
from grader.classroom.review.open_folder import UNFINISHED, OpenFolder, View
from grader.classroom.similar_work import kept_pairs
from grader.classroom.work import Work
from grader.report.class_figures import commonest_mistakes
from grader.report.class_text import who
from grader.report.html_pages import asset, environment
from grader.results.class_result import ClassResult, Standing

MAX_FORM_BYTES = 16 << 20

_TEMPLATES = Path(__file__).with_name("templates")


@dataclass(frozen=True)
class _Refusal:
    status: int
    problems: Sequence[str]
    conflicts: Sequence[Edit] = ()


def application(folder: OpenFolder) -> Flask:
    app, pages = Flask(__name__, static_folder=None), _Pages(folder)
    app.secret_key = secrets.token_bytes()
    app.config.update(MAX_FORM_MEMORY_SIZE=MAX_FORM_BYTES, SESSION_COOKIE_SAMESITE="Strict")
    app.get("/")(pages.everyone)
    app.route("/student", methods=["GET", "POST"])(pages.student)
    app.route("/mistake", methods=["GET", "POST"])(pages.mistake)
    app.get("/similar")(pages.similar)
    app.get("/pair")(pages.pair)
    app.get("/review.css")(_styles)
    app.get("/review.js")(_script)
    app.errorhandler(UsageError)(_trouble)
    return app


class _Pages:
    def __init__(self, folder: OpenFolder) -> None:
        self.folder, self.store = folder, folder.store

    def everyone(self) -> ResponseReturnValue:
        view = self.folder.view()
        return _page("everyone.html", view, groups=_groups(view.result))

    def student(self) -> ResponseReturnValue:
        student, refusal = request.args.get("id", ""), None
        if request.method == "POST":
            refusal = self._try_to_save(
                lambda view: self._edits_of_one(view, student),
                [student] * ("confirm" in request.form),
            )
            if not refusal:
                return redirect(_link("student", id=request.form.get("then") or student), 303)
        view = self.folder.view()
        standings, standing = view.result.standings, _standing(view, student)
        at, work = standings.index(standing), self.store.work(student)
        listings, elsewhere = with_findings(work or Work(), findings_of(self.store, student))
        cells = view.decisions.adjustments.of(student).cells
        seen = {name: cells.get(name, "") for name in view.course.columns.names}
        values = dict(seen)
        if refusal:
            # What was typed stays. Only a conflict, now that it is told, may be saved over.
            typed = [e for e in seen if request.form.get(e, "") != request.form.get(f"was:{e}", "")]
            values |= {name: request.form.get(name, "") for name in typed}
            told = {edit.column for edit in refusal.conflicts}
            seen |= {e: request.form.get(f"was:{e}", "") for e in typed if e not in told}
        return _page(
            "student.html",
            view,
            refusal,
            student=standing,
            place=at + 1,
            previous=standings[at - 1].id if at else "",
            following=standings[at + 1].id if at + 1 < len(standings) else "",
            work=work,
            listings=listings,
            elsewhere=elsewhere,
            values=values,
            seen=seen,
            groups=_groups(view.result),
            has_deadline=bool(view.course.policy.due or view.course.policy.rule),
        )

    def _edits_of_one(self, view: View, student: str) -> list[Edit]:
        edits = edits_of_one(_standing(view, student).id, request.form, view.course.columns)
        choices = work.choices if (work := self.store.work(student)) else ()
        for edit in edits:
            if edit.column == "file" and edit.new not in ("", edit.was, *choices):
                raise FormError(f"`{edit.new}` is not among this student's files.")
        return edits

    def mistake(self) -> ResponseReturnValue:
        name, refusal = request.args.get("name", ""), None
        ticked = set(request.form.getlist("student"))

        def edits(view: View) -> list[Edit]:
            students = [each.id for each in view.result.standings if each.id in ticked]
            return edits_of_many(students, request.form, view.course.columns)

        if request.method == "POST" and not (refusal := self._try_to_save(edits)):
            return redirect(_link("mistake", name=name), 303)
        view = self.folder.view()
        return _page(
            "mistake.html",
            view,
            refusal,
            name=name,
            students=_groups(view.result).get(name) or abort(404),
            decided=view.decisions.adjustments,
            form=request.form,
        )

    def similar(self) -> ResponseReturnValue:
        view = self.folder.view()
        named = {each.id: each for each in view.result.standings}
        pairs = [e for e in kept_pairs(self.store) if e.id_a in named and e.id_b in named]
        return _page("similar.html", view, pairs=pairs, named=named)

    def pair(self) -> ResponseReturnValue:
        view, ids = self.folder.view(), (request.args.get("a", ""), request.args.get("b", ""))
        students = [_standing(view, each) for each in ids]
        sides = side_by_side(self.store, [self.store.work(each) or Work() for each in ids])
        pair = next((e for e in kept_pairs(self.store) if {e.id_a, e.id_b} == {*ids}), None)
        return _page("pair.html", view, pair=pair, sides=zip(students, sides, strict=True))

    def _try_to_save(
        self, edits_in: Callable[[View], list[Edit]], confirmed: Collection[str] = ()
    ) -> _Refusal | None:
        try:
            edits = edits_in(self.folder.view())
            if confirmed or any(edit.new != edit.was for edit in edits):
                for message in ["Saved.", *self.folder.save(edits, confirmed)]:
                    flash(message[:500])
        except FormError as error:
            return _Refusal(400, [str(error)])
        except UsageError as error:
            return _Refusal(503, [str(error)])
        except ConflictError as error:
            view = self.folder.view()
            problems = [_conflict_in_words(view, edit) for edit in error.edits]
            return _Refusal(409, [*problems, "To go ahead, save again."], error.edits)
        return None


def _conflict_in_words(view: View, edit: Edit) -> str:
    now = view.decisions.adjustments.of(edit.student).text(edit.column)
    student = who(_standing(view, edit.student))
    return f"Meanwhile, {edit.column} of {student} was changed elsewhere to: {now or 'nothing'}"


def _standing(view: View, student: str) -> Standing:
    return next((each for each in view.result.standings if each.id == student), None) or abort(404)


def _groups(result: ClassResult) -> dict[str, list[Standing]]:
    """Who made each mistake."""
    return {each.name: each.students for each in commonest_mistakes(result)}


def _link(page: str, **query: str) -> str:
    return f"{page}?{urlencode(query)}"


def _page(
    template: str, view: View, refusal: _Refusal | None = None, **values: Any
) -> ResponseReturnValue:
    messages = [*get_flashed_messages(), *[UNFINISHED] * (not view.course.is_graded)]
    text = (
        environment(_TEMPLATES)
        .get_template(template)
        .render(
            result=view.result,
            messages=dict.fromkeys(messages),
            problems=refusal.problems if refusal else (),
            link=_link,
            **values,
        )
    )
    return text, refusal.status if refusal else 200


def _trouble(error: Exception) -> ResponseReturnValue:
    """Such as a bad cell that was typed into the file meanwhile."""
    template = environment(_TEMPLATES).get_template("trouble.html")
    typed = {name: text for name, text in request.form.items() if text and ":" not in name}
    return template.render(problem=str(error), typed=typed), 503


def _styles() -> Response:
    light, dark = (
        "\n".join(HtmlFormatter(style=style).get_token_style_defs(".code"))  # type: ignore[no-untyped-call]
        for style in ("xcode", "github-dark")
    )
    own = (_TEMPLATES / "review.css").read_text(encoding="utf-8")
    themes = (
        f"@media (prefers-color-scheme: {scheme}) {{\n{rules}\n}}\n"
        for scheme, rules in (("light", light), ("dark", dark))
    )
    return Response("".join([asset("page.css"), own, *themes]), mimetype="text/css")


def _script() -> Response:
    return Response((_TEMPLATES / "review.js").read_bytes(), mimetype="text/javascript")
