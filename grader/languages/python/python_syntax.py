"""Python's source, read with `ast`."""

import ast
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from pathlib import Path

from grader.languages.harness import Harness
from grader.languages.hints import Hints
from grader.languages.outcomes import Place
from grader.languages.patch import Patch
from grader.languages.python import call_graph, syntax_slips, variants
from grader.languages.python.ingredients import Ingredients, style_of
from grader.languages.python.operators.choices import Choices
from grader.languages.python.operators.table import patches_at
from grader.languages.python.parsing import parsed
from grader.languages.python.patched_code import PatchedCode
from grader.languages.python.side_effects import SideEffects
from grader.languages.python.sites import SourceFile, as_site
from grader.languages.statement import Statement
from grader.languages.syntax import Code, Patcher
from grader.spec.model import Assignment, Step

_LEXER_NAME = re.compile(r"(?i)token|lex|scan")
_HELPER_WORDS = ("peek", "look", "next", "advance", "current", "consume", "previous")
_ONLY_DECLARE = ast.Global | ast.Nonlocal | ast.Pass | ast.AnnAssign | ast.FunctionDef


class PythonCode(Ingredients):
    def __init__(self, files: Sequence[SourceFile], assignment: Assignment, folder: Path) -> None:
        """`folder` is where the harness has its copy."""
        super().__init__(files, assignment.interface.rejection)
        self.statements, self._requires = self.sites, assignment.requires
        self._folder, self._last = folder, PatchedCode(folder)

    def _patched(self, patches: Sequence[Patch]) -> PatchedCode:
        """Thousands of patches are tried on top of the same few."""
        if self._last.patches != tuple(patches):
            self._last = PatchedCode(self._folder, patches)
        return self._last

    @cached_property
    def _side_effects(self) -> SideEffects:
        return SideEffects(self.files, self._requires)

    def may_run(self, call: str, statement: Statement) -> bool:
        return call_graph.may_run(call, as_site(statement), self.files)

    def patcher(self, hints: Hints) -> Patcher:
        choices = Choices(**vars(hints), words=self)
        return lambda statement: patches_at(as_site(statement), choices)

    def is_plausible(self, patch: Patch) -> bool:
        return self.members.allows(patch)

    def is_harmless(self, patch: Patch) -> bool:
        return self._side_effects.allows(patch)

    def calls_a_rule(self, patch: Patch) -> bool:
        """A helper is told which token to take, or has no rules to call."""
        site = as_site(patch.site)
        calls = (node for node, _ in site.parts if isinstance(node, ast.Call))
        call = next((each for each in calls if site.file.span(each.func)[1] == patch.end), None)
        is_a_helper = any(each in (patch.old + patch.new).lower() for each in _HELPER_WORDS)
        return not is_a_helper and not (call and any(map(style_of, call.args)))

    def compile(self, patches: Sequence[Patch]) -> object:
        return PatchedCode(self._folder, patches).compiled

    def compile_quickly(self, earlier: Sequence[Patch], patch: Patch) -> object:
        return self._patched(earlier).compiled_to_try(patch)


class PythonSyntax:
    def read(self, harness: Harness, files: Sequence[str]) -> Code:
        texts = {name: harness.submission.source(name) for name in files}
        read = [SourceFile(name, e, tree) for name, e in texts.items() if (tree := parsed(e))]
        return PythonCode(read, harness.assignment, harness.scratch.work)

    def rule_calls(self, sources: Iterable[str], step: Step) -> Iterator[str]:
        """The usual ways in which a rule's function is given its tokens."""
        tops = [each for source in sources for each in _module(source).body]
        named = [each for each in tops if isinstance(each, ast.FunctionDef | ast.ClassDef)]
        lexers = [f"{each.name}(text)" for each in named if _LEXER_NAME.search(each.name)]
        for given in ["tokens"] if "tokens" in step.needs else [*lexers[:3], "text"]:
            for each in named:
                if isinstance(each, ast.ClassDef):
                    methods = (e for e in each.body if isinstance(e, ast.FunctionDef))
                    names = (e.name for e in methods if _needs(e) == 1 and e.name[:2] != "__")
                    yield from (f"{each.name}({given}).{name}()" for name in names)
                elif _needs(each) in (1, 2):
                    yield f"{each.name}({given}{', 0' * (_needs(each) - 1)})"

    def loops(self, file: str, source: str) -> Iterator[Place]:
        for function in _functions(source):
            loops = (each for each in ast.walk(function) if isinstance(each, ast.While | ast.For))
            yield from (Place(file, each.lineno, function.name) for each in loops)

    def spans(self, source: str) -> Iterator[range]:
        bodies = (part for e in _functions(source) if e.name[:2] != "__" for part in e.body)
        inside = {each for part in bodies for each in ast.walk(part) if isinstance(each, ast.stmt)}
        for each in sorted(inside, key=lambda each: (each.lineno, each.col_offset)):
            is_text = isinstance(each, ast.Expr) and isinstance(each.value, ast.Constant)
            if not is_text and not isinstance(each, _ONLY_DECLARE):
                yield range(each.lineno, (each.end_lineno or 0) + 1)

    def variants(self, source: str) -> Sequence[str]:
        return variants.variants(source)

    def compiling_versions(self, file: str, source: str) -> Iterator[str]:
        before = source.split("\n")
        for text in syntax_slips.compiling_versions(source):
            line = next(n for n, each in enumerate(text.split("\n"), 1) if each != before[n - 1])
            closed = SideEffects([SourceFile(file, text, _module(text))]).closed
            if all(line not in each.lines for each in closed):
                yield text


def _module(source: str) -> ast.Module:
    return parsed(source) or ast.Module([], [])


def _functions(source: str) -> Iterator[ast.FunctionDef]:
    return (each for each in ast.walk(_module(source)) if isinstance(each, ast.FunctionDef))


def _needs(function: ast.FunctionDef) -> int:
    return len(function.args.args) - len(function.args.defaults)
