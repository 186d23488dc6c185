"""Makes a patch from a change to some of a statement's nodes."""

from collections.abc import Iterable

from grader.languages.patch import Operator, Patch
from grader.languages.python.sites import Located, Site


def replacing(site: Site, node: Located, new: str, kind: Operator, fit: float = 1) -> Patch:
    return Patch(site, kind, *site.file.span(node), new, node.lineno, fit)


def rewriting(
    site: Site, changes: Iterable[tuple[Located, str]], kind: Operator, fit: float
) -> Patch:
    """One edit for several parts, which must not hold each other."""
    spans = sorted((*site.file.span(node), new, node.lineno) for node, new in changes)
    pieces, at = [], spans[0][0]
    for start, end, new, _ in spans:
        pieces += [site.file.text[at:start], new]
        at = end
    return Patch(site, kind, spans[0][0], at, "".join(pieces), spans[0][3], fit)


def swapping(site: Site, one: Located, other: Located, kind: Operator, fit: float = 1) -> Patch:
    return rewriting(site, [(one, site.file.of(other)), (other, site.file.of(one))], kind, fit)


def inserting(site: Site, lines: str, kind: Operator, fit: float = 1, after: bool = False) -> Patch:
    """New statements, before or after that of `site`, which must start its line."""
    file, node = site.file, site.node
    own = lines.replace("\n", f"\n{site.indent}")
    if after:
        line = node.end_lineno or node.lineno
        end = file.starts[line] - 1
        return Patch(site, kind, end, end, f"\n{site.indent}{own}", line, fit)
    start = file.span(node)[0]
    return Patch(site, kind, start, start, f"{own}\n{site.indent}", node.lineno, fit)
