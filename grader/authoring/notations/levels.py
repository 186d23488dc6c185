"""Gives each operator the level that its own tool would."""

from collections import Counter
from dataclasses import replace

from grader.authoring.notations import parts
from grader.authoring.notations.parts import (
    Alternation,
    Definition,
    Literal,
    Name,
    Part,
    Published,
    Repeat,
    Series,
    alternatives,
)
from reference.errors import GrammarError
from reference.grammar import Level

_LOOSEST, _TIGHTEST = "LOOSEST", "TIGHTEST"


def levels_by_order(found: Published) -> None:
    """ANTLR's rule: in a left-recursive rule, an earlier alternative binds more tightly.

    Only a bare name at the very end is parsed at its alternative's level. Any other operand, as in
    `if e then e (else e)?`, is a whole expression and runs as far right as it can.
    """
    rules = {
        rule.name: own
        for rule in found.rules.values()
        if _is_ambiguous(rule.name, own := _with_plain_ends(rule, found), found)
    }
    uses = Counter(
        sign for name, own in rules.items() for e in own for sign in _signs(name, e, found)
    )
    for name, own in rules.items():
        for at, each in reversed(list(enumerate(own))):
            if each.last_precedence and not _starts_with(name, each):
                own[at] = replace(each, precedence=_LOOSEST, last_precedence="")
            elif _starts_with(name, each) or _is(name, each.items[-1:]):
                signs = _signs(name, each, found)
                if signs and all(uses[sign] == 1 for sign in signs) and not each.last_precedence:
                    own[at] = replace(each, precedence="")
                else:
                    signs = [each.precedence]
                level = Level("right" if each.groups_right else "left", tuple(signs))
                if level not in found.table:
                    found.table.append(level)
            else:
                own[at] = replace(each, precedence="")
        found.rules[name] = replace(found.rules[name], body=Alternation(tuple(own)))
    found.table.insert(0, Level("right", (_LOOSEST,)))


def levels_by_lookahead(found: Published) -> None:
    """yacc's rule: the level of the alternative that could end is held against the next token's.

    An alternative has the level of its %prec or its last token. If either has none, yacc shifts.
    """
    found.table = [Level("right", (_LOOSEST,)), *found.table, Level("left", (_TIGHTEST,))]
    ranks = {name: rank for rank, level in enumerate(found.table) for name in level.names}
    for name, rule in dict(found.rules).items():
        own = alternatives(rule.body)
        named = {word for each in own for word in (each.precedence, *map(_spelling, each.items))}
        if _is_ambiguous(name, own, found) and not named.isdisjoint(ranks):
            body = Alternation(tuple(_with_both_levels(name, each, found, ranks) for each in own))
            found.rules[name] = replace(rule, body=body)


def _with_both_levels(name: str, series: Series, found: Published, ranks: dict[str, int]) -> Series:
    """Adds %prec and %last where the last listed token, which a spec goes by, would be wrong."""
    words, sides = list(map(_spelling, series.items)), []
    if _starts_with(name, series) and words[1:]:
        sides.append(words[1] if words[1] in ranks else _TIGHTEST)
    if _can_end_in(name, series, found, set()):
        ending = _ending(name, series, found, {name})
        tokens = [word for word in map(_spelling, ending.items) if word not in found.rules]
        level = ending.precedence or "".join(tokens[-1:])
        sides.append(level if level in ranks else _LOOSEST)
    if not sides:
        return series
    if sides == [_TIGHTEST, _LOOSEST]:
        message = "this operator has no level, so it groups to the right, as yacc shifts"
        found.notes.append(GrammarError(message, series.line, hint="list it under %left"))
    listed = [ranks[word] for word in words if word in ranks]
    first = "" if listed[-1:] == [ranks[sides[0]]] and not series.precedence else sides[0]
    last = "" if ranks[sides[-1]] == ranks[sides[0]] else sides[-1]
    return replace(series, precedence=first, last_precedence=last)


def _ending(name: str, series: Series, found: Published, seen: set[str]) -> Series:
    """The first alternative that `series` can end in, and whose own last symbol is `name`."""
    last = _spelling(series.items[-1])
    if last not in seen:
        for each in alternatives(found.rules[last].body):
            if _can_end_in(name, each, found, seen | {last}):
                return _ending(name, each, found, seen | {last})
    return series


def _spelling(part: Part) -> str:
    return part.text if isinstance(part, Name | Literal) else ""


def _is(name: str, items: tuple[Part, ...]) -> bool:
    return any(isinstance(own := parts.bare(e), Name) and own.text == name for e in items)


def _starts_with(name: str, series: Series) -> bool:
    return _is(name, series.items[:1])


def _is_ambiguous(name: str, own: list[Series], found: Published) -> bool:
    return any(_starts_with(name, each) for each in own) and any(
        _can_end_in(name, each, found, set()) for each in own
    )


def _can_end_in(name: str, part: Part, found: Published, seen: set[str]) -> bool:
    if isinstance(part, Name):
        if part.text == name or part.text in seen or part.text not in found.rules:
            return part.text == name
        seen.add(part.text)
        return _can_end_in(name, found.rules[part.text].body, found, seen)
    last = parts.children(part)[-1:] if isinstance(part, Series) else parts.children(part)
    return any(_can_end_in(name, each, found, seen) for each in last)


def _with_plain_ends(rule: Definition, found: Published) -> list[Series]:
    """Each alternative's forms, with a level named by its number."""
    own = []
    for number, written in enumerate(alternatives(rule.body), 1):
        is_bare = _is(rule.name, written.items[-1:]) and isinstance(written.items[-1], Name)
        for items in _forms(rule.name, tuple(map(_unbracketed_name, written.items))):
            form = replace(written, items=items, precedence=f"{rule.name}_{number}")
            if not is_bare and _can_end_in(rule.name, form, found, set()):
                form = replace(form, last_precedence=_LOOSEST)
            own.append(form)
    return own


def _forms(name: str, items: tuple[Part, ...]) -> list[tuple[Part, ...]]:
    """`if e then e (else e)?` is two alternatives, since each ends in an operand of its own."""
    if not (_is(name, items[-2:-1]) and isinstance(last := items[-1], Repeat)):
        return [items]
    once = alternatives(parts.bare(last.item))[0].items
    if not items[2:]:
        # In `e (, e)+` the first operand takes all the rest, so there is never a second.
        is_chain = not isinstance(parts.bare(last.item), Alternation) and _is(name, once[-1:])
        return [items[:-1] + once if is_chain and last.least else items]
    inside = parts.bare(last.item if last.most == 1 else replace(last, least=1))
    present = items[:-1] + (inside.items if isinstance(inside, Series) else (inside,))
    return [present] if last.least else [present, items[:-1]]


def _unbracketed_name(part: Part) -> Part:
    return own if isinstance(own := parts.bare(part), Name) else part


def _signs(name: str, series: Series, found: Published) -> list[str]:
    """Those of `e (+ | -) e`, which name their level better than a number does."""
    items = series.items
    if len(items) != 3 or not (_is(name, items[:1]) and _is(name, items[2:])):
        return []
    signs = [parts.bare(each) for each in alternatives(parts.bare(items[1]))]
    tokens = (found.tokens.get(_spelling(e)) if isinstance(e, Name) else None for e in signs)
    texts = [parts.bare(token.body) if token else e for e, token in zip(signs, tokens, strict=True)]
    are_plain = all(isinstance(each, Literal) and not each.any_case for each in texts)
    return list(map(_spelling, texts)) if are_plain else []
