"""The names, tokens and idioms of one submission. Edits are built from these."""

import ast
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from grader.languages.python.members import Members
from grader.languages.python.sites import (
    Function,
    Site,
    SourceFile,
    as_site,
    called_name,
    last_name,
    names_in,
    nodes_in,
    receiver,
    text_in,
    variables_in,
)
from grader.languages.statement import Statement
from grader.spec.model import Rejection

END_MARK = re.compile(r"(?i)|\$|\0|<?(t(ok)?_)?(eof|eoi|eos|end(_?(of_\w+|marker))?)>?")

_LONGEST_TOKEN = 24
_LONGEST_COPY = 100
_ON_CHARACTERS = ("re", "isspace", "isalnum", "isalpha", "startswith", "digits", "finditer")
_BUILT_IN = {"len", "int", "float", "str", "list", "tuple", "next", "isinstance", "set", "bool"}


class Idiom(NamedTuple):
    """A piece of the student's code, with a gap where it had a token."""

    before: str
    after: str = ""
    style: str = ""
    """Of the token. Empty where there is no gap."""
    needs: frozenset[str] = frozenset()
    """The variables that it reads."""


def style_of(node: ast.AST) -> str:
    """How this names a token or a label, if it may: as text, as a constant, or in an enum."""
    if (text := text_in(node)) is not None:
        return "text" if len(text) <= _LONGEST_TOKEN and " " not in text.strip() else ""
    if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
        is_member = node.attr.isupper() or (node.value.id[0].isupper() and node.attr[0].isupper())
        return f"{node.value.id}." if is_member else ""
    return "constant" if isinstance(node, ast.Name) and node.id.isupper() else ""


class Ingredients:
    def __init__(self, files: Sequence[SourceFile], rejection: Rejection) -> None:
        self.files, self.rejection = files, rejection
        self.sites = [site for file in files for site in file.sites]
        nodes = [node for file in files for node in nodes_in(file.tree)]
        self.functions = [each for each in nodes if isinstance(each, Function)]
        self.classes = [each for each in nodes if isinstance(each, ast.ClassDef)]
        self.members = Members(self.classes)
        self.function_names = {each.name for each in self.functions}
        self.attributes = {
            *(e.attr for e in nodes if isinstance(e, ast.Attribute) and type(e.ctx) is ast.Store),
            *(name for each in self.classes for name in _bound_in(each)),
        }
        self.globals = {file: _bound_in(file.tree) for file in files}
        self.declared = {name for e in nodes if isinstance(e, ast.Global) for name in e.names}
        self._locals: dict[Function, list[str]] = {}
        self._scopes: dict[tuple[SourceFile, Function | None], set[str]] = {}
        self._adapted: dict[tuple[Idiom, Function | None], list[Idiom]] = {}

    def locals_at(self, site: Site) -> list[str]:
        for function in site.functions:
            if function not in self._locals:
                given = [e.arg for e in nodes_in(function.args) if isinstance(e, ast.arg)]
                self._locals[function] = [*given, *sorted(_bound_in(function) - {*given})]
        return list(dict.fromkeys(e for each in site.functions[::-1] for e in self._locals[each]))

    def in_scope(self, site: Site) -> set[str]:
        if (key := (site.file, site.function)) not in self._scopes:
            outer = {*self.globals[site.file], *self.declared, *_BUILT_IN}
            self._scopes[key] = outer.union(self.locals_at(site))
        return self._scopes[key]

    def adapted(self, idiom: Idiom, site: Site) -> list[Idiom]:
        """The idiom as it can be written here, where one of its variables has another name."""
        if (key := (idiom, site.function)) not in self._adapted:
            missing = sorted(idiom.needs - self.in_scope(site))
            others = self._stand_ins(missing[0], site) if len(missing) == 1 else []
            renamed = [renaming(idiom, missing[0], each) for each in others]
            self._adapted[key] = renamed if missing else [idiom]
        return self._adapted[key]

    def _stand_ins(self, name: str, site: Site) -> list[str]:
        if name != "self" or not site.function:
            return self.unpacked(site)[:3]
        calls = (e for e in nodes_in(site.function) if called_name(e) in self.function_names)
        owners = set(map(last_name, filter(None, map(receiver, calls))))
        return [each for each in self.locals_at(site) if each in owners]

    def unpacked(self, site: Site) -> list[str]:
        """As `rest` is in `tree, rest = expr(tokens)`."""
        return _unpacked(site.function) if site.function else []

    @cached_property
    def unpacks_results(self) -> bool:
        assigned = (each.node for each in self.sites if isinstance(each.node, ast.Assign))
        pairs = (each for each in assigned if isinstance(each.targets[0], ast.Tuple))
        return any(called_name(each.value) in self.function_names for each in pairs)

    @cached_property
    def tokens(self) -> dict[str, dict[str, str]]:
        """By style: each token as it is written, with its bare name."""
        found = defaultdict[str, dict[str, str]](dict)
        for node in (node for site in self.sites for node, _ in site.parts):
            if (style := style_of(node)) == "text":
                found[style][repr(text_in(node))] = text_in(node) or ""
            elif style:
                found[style][style.removeprefix("constant") + last_name(node)] = last_name(node)
        for each in self.classes:
            members = filter(str.isupper, sorted(_bound_in(each)))
            found[f"{each.name}."] |= {f"{each.name}.{name}": name for name in members}
        return found

    @cached_property
    def kinds_of(self) -> dict[str, set[str]]:
        """For a token's text: the names that the lexer puts beside it, such as `LPAREN`."""
        found = defaultdict[str, set[str]](set)
        for site in self.sites:
            groups: list[Sequence[ast.AST | None]] = []
            for node, _ in site.parts:
                if isinstance(node, ast.Dict):
                    groups += zip(node.keys, node.values, strict=True)
                elif isinstance(node, ast.Tuple | ast.Call):
                    groups.append([*getattr(node, "elts", ()), *getattr(node, "args", ())])
            if isinstance(site.node, ast.If):
                groups.append([*nodes_in(site.node.test), *nodes_in(site.node.body[0])])
            elif isinstance(site.node, ast.Assign):
                groups.append([*site.node.targets, site.node.value])
            for group in groups:
                bare = [text_in(e) or last_name(e) for e in group if e and style_of(e)]
                for text in bare if len(bare) <= 3 else ():
                    names = (each for each in bare if each.isidentifier() and each != text)
                    found[text.replace("\\", "")].update(names)
        return found

    @cached_property
    def lexer(self) -> set[Function]:
        """The functions that look at characters."""
        tops = [site for site in self.sites if not site.functions and _reads_characters(site)]
        tables = {last_name(e) for site in tops for e in getattr(site.node, "targets", ())}
        own = (e for e in self.sites if _reads_characters(e) or e.names & tables)
        calls = defaultdict[str, set[str]](set)
        for site in (each for each in self.sites if each.functions):
            calls[site.functions[-1].name] |= site.names & self.function_names
        found = {site.function for site in own if site.function}
        # A rule's function may ask whether a token is a word. It shows itself by its recursion.
        return {each for each in found if not _calls_itself_by_others(each.name, calls)}

    def is_of_the_lexer(self, statement: Statement) -> bool:
        site = as_site(statement)
        return site.function in self.lexer if site.function else _reads_characters(site)

    @cached_property
    def helpers(self) -> set[Function]:
        """The functions that are told which token to look for."""
        calls = Counter(called_name(e[0]) for site in self.sites for e in self._token_calls(site))
        return {each for each in self.functions if calls[each.name] > 1}

    @cached_property
    def raisers(self) -> set[str]:
        """The functions that may raise, themselves or through one that always does."""
        direct = {e.name for e in self.functions if any(type(n) is ast.Raise for n in nodes_in(e))}
        failing = {e.name for e in self.functions if isinstance(e.body[-1], ast.Raise)}
        return direct | {
            e.name for e in self.functions if failing & names_in(e) and len(e.body) < 5
        }

    def _token_calls(self, site: Site) -> Iterator[tuple[ast.Call, ast.expr, ast.expr]]:
        """Each with its first token and its last."""
        for node, _ in site.parts:
            if isinstance(node, ast.Call) and called_name(node) in self.function_names:
                tokens = [each for each in node.args if style_of(each)]
                if tokens:
                    yield node, tokens[0], tokens[-1]

    @cached_property
    def tests(self) -> list[Idiom]:
        """Conditions that are true at some token, the commonest first."""
        found = Counter[Idiom]()
        for site in self.sites:
            tested = {part for test in _tests_in(site) for part in atoms_of(test)}
            for call, first, last in self._token_calls(site):
                if call in tested:
                    found[_with_gap(site.file, call, first, last)] += 1
            for node, _ in site.parts:
                if isinstance(node, ast.Compare) and node in tested:
                    wanted = next(
                        iter(getattr(node.comparators[0], "elts", node.comparators)), node
                    )
                    if (style := style_of(wanted)) and called_name(node.left) != "len":
                        needs = frozenset(variables_in(node.left))
                        found[Idiom(f"{site.file.of(node.left)} == ", "", style, needs)] += 1
        return [each for each, _ in found.most_common()]

    @cached_property
    def checks(self) -> list[Idiom]:
        """Calls that raise unless some token comes next."""
        found = Counter[Idiom]()
        for site in self.sites:
            for call, first, last in self._token_calls(site):
                if called_name(call) in self.raisers:
                    found[_with_gap(site.file, call, first, last)] += 1
        return [each for each, _ in found.most_common()]

    @cached_property
    def simple_statements(self) -> Counter[Idiom]:
        """Those of one line that do something, with a gap for any token that they take."""
        found = Counter[Idiom]()
        for site in self.sites:
            node, file = site.node, site.file
            is_simple = isinstance(node, ast.Expr | ast.Assign | ast.AugAssign) and site.functions
            if is_simple and len(site.lines) == 1 and len(site.text) < _LONGEST_COPY:
                if gap := next(self._token_calls(site), None):
                    found[_with_gap(file, node, *gap[1:])] += 1
                elif "print" not in site.names:
                    found[Idiom(site.text, needs=frozenset(variables_in(node)))] += 1
        return found

    @cached_property
    def ends(self) -> list[Idiom]:
        """Conditions that are true while input is left."""
        found = Counter[Idiom]()
        for site in self.sites:
            for node, parent in site.parts:
                needs, of = frozenset(variables_in(node)), site.file.of
                if bound := bound_of(site.file, node):
                    found[Idiom(bound, needs=needs)] += 1
                elif called_name(node) in self.function_names and _looks_ahead(node, parent):
                    forms = ("not {}",) if "end" in of(node).lower() else ("{} is not None", "{}")
                    found.update(Idiom(each.format(of(node)), needs=needs) for each in forms)
                elif isinstance(node, ast.Compare) and isinstance(node.ops[0], ast.Is | ast.IsNot):
                    found[Idiom(f"{of(node.left)} is not None", needs=needs)] += 1
        return [each for each, _ in found.most_common()]

    @cached_property
    def end_marks(self) -> list[str]:
        named = (each for style in self.tokens.values() for each in style.items())
        return [written for written, name in named if name and END_MARK.fullmatch(name)][:2]

    @cached_property
    def counters(self) -> dict[str, frozenset[str]]:
        """The variables that hold a position, each with the names that it needs."""
        found: list[ast.expr] = []
        for node in (node for site in self.sites for node in (site.node, *dict(site.parts))):
            if isinstance(node, ast.AugAssign) and isinstance(node.value, ast.Constant):
                found.append(node.target)
            elif isinstance(node, ast.BinOp) and getattr(node.right, "value", None) == 1:
                found.append(node.left)
            elif isinstance(node, ast.Subscript):
                found.append(node.slice)
        named = (each for each in found if last_name(each))
        return {ast.unparse(each): frozenset(variables_in(each)) for each in named}

    def cursors_at(self, site: Site) -> list[tuple[str, str]]:
        """As `text` and `i` are, where the function has `text[i]`."""
        parts = (e for each in self.sites if each.function is site.function for e, _ in each.parts)
        read = (e for e in parts if isinstance(e, ast.Subscript) and last_name(e.slice))
        return list(dict.fromkeys((ast.unparse(e.value), ast.unparse(e.slice)) for e in read))[:2]

    def counters_at(self, site: Site) -> list[str]:
        scope = self.in_scope(site)
        return [each for each, needs in self.counters.items() if needs <= scope]

    def refusal(self, site: Site) -> str | None:
        """A statement that rejects the input, in the student's own way."""
        scope = self.in_scope(site) | set(self.rejection.raises) | {"ValueError", "SyntaxError"}
        usable = (each.before for each in self._refusals if each.needs <= scope)
        return next(usable, None)

    @cached_property
    def _refusals(self) -> list[Idiom]:
        raised = [(e, e.node.exc) for e in self.sites if isinstance(e.node, ast.Raise)]
        calls = [(site, each) for site, each in raised if isinstance(each, ast.Call)]
        counts = Counter(called_name(call) for _, call in calls)
        calls.sort(
            key=lambda e: (
                called_name(e[1]) not in self.rejection.raises,
                -counts[called_name(e[1])],
            )
        )
        found = []
        for site, call in calls:
            if called_name(call) != "NotImplementedError" and len(site.lines) == 1:
                is_plain = len(call.args) == 1 and type(call.args[0]) in (
                    ast.Constant,
                    ast.JoinedStr,
                )
                text = (
                    f'raise {site.file.of(call.func)}("unexpected input")'
                    if is_plain
                    else site.text
                )
                found.append(
                    Idiom(text, needs=frozenset(variables_in(call.func if is_plain else call)))
                )
        found += (Idiom(f'raise {each}("unexpected input")') for each in self.rejection.raises)
        if self.rejection.exits:
            found.append(Idiom(f"raise SystemExit({self.rejection.exits[0]})"))
        return [
            *found,
            Idiom("return None" if "null" in self.rejection.returns else "return False"),
        ]


def atoms_of(test: ast.expr) -> Iterator[ast.expr]:
    """The parts of a condition that `and`, `or` and `not` join."""
    if isinstance(test, ast.BoolOp):
        yield from (each for value in test.values for each in atoms_of(value))
    elif isinstance(test, ast.UnaryOp) and isinstance(test.op, ast.Not):
        yield from atoms_of(test.operand)
    else:
        yield test


def bound_of(file: SourceFile, node: ast.expr) -> str | None:
    """The condition under which an index is in range."""
    if not isinstance(node, ast.Subscript) or not isinstance(node.value, ast.Name | ast.Attribute):
        return None
    if isinstance(node.slice, ast.Slice) or style_of(node.value) or type(node.ctx) is not ast.Load:
        return None
    if isinstance(node.slice, ast.Constant):
        return file.of(node.value) if node.slice.value == 0 else None
    return f"{file.of(node.slice)} < len({file.of(node.value)})"


def renaming(idiom: Idiom, old: str, new: str) -> Idiom:
    before, after = (
        re.sub(rf"(?<![\w.]){re.escape(old)}\b", lambda _: new, each) for each in idiom[:2]
    )
    return Idiom(before, after, idiom.style, idiom.needs - {old})


@lru_cache(maxsize=64)
def _unpacked(function: Function) -> list[str]:
    pairs = (e for e in nodes_in(function) if type(e) is ast.Tuple and type(e.ctx) is ast.Store)
    return list(dict.fromkeys(last_name(e) for pair in pairs for e in pair.elts[::-1]))


def _calls_itself_by_others(name: str, calls: dict[str, set[str]]) -> bool:
    reached = list(calls[name] - {name})
    for each in reached:
        reached += calls[each].difference(reached)
    return name in reached


def _reads_characters(site: Site) -> bool:
    texts = filter(None, (text_in(node) for node, _ in site.parts))
    is_of_spaces = any(each.isspace() or "[a-z" in each or "0-9" in each for each in texts)
    return is_of_spaces or not site.names.isdisjoint(_ON_CHARACTERS)


def _tests_in(site: Site) -> list[ast.expr]:
    return [node for node, parent in site.parts if getattr(parent, "test", None) is node]


def _looks_ahead(node: ast.expr, parent: ast.AST) -> bool:
    is_examined = isinstance(parent, ast.Compare | ast.BoolOp | ast.UnaryOp | ast.While | ast.If)
    return is_examined and not any(map(style_of, getattr(node, "args", ())))


def _with_gap(
    file: SourceFile, whole: ast.expr | ast.stmt, first: ast.expr, last: ast.expr
) -> Idiom:
    start, end = file.span(whole)
    before, after = file.text[start : file.span(first)[0]], file.text[file.span(last)[1] : end]
    needs = variables_in(whole) - variables_in(first) - variables_in(last)
    return Idiom(before, after, style_of(first), frozenset(needs))


def _bound_in(scope: ast.AST) -> set[str]:
    names, todo = set[str](), list(ast.iter_child_nodes(scope))
    for node in todo:
        if isinstance(node, Function | ast.ClassDef):
            names.add(node.name)
        elif isinstance(node, ast.alias):
            names.add((node.asname or node.name).partition(".")[0])
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            names.add(node.id)
        else:
            todo += ast.iter_child_nodes(node)
    return names
