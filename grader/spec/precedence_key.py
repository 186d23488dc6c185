"""The `precedence` key."""

from collections.abc import Mapping

from grader.spec.document import Entry
from reference.errors import did_you_mean
from reference.grammar import GROUPINGS, Grammar, Level


def with_precedence(grammar: Grammar, keys: Mapping[str, Entry]) -> Grammar:
    named = {name for each in grammar.productions for name in each.level_names}
    if "precedence" not in keys and not named:
        return grammar
    from reference.precedence import with_levels

    known = named | {name for each in grammar.tokens for name in (str(each), each.kind)}
    listed: set[str] = set()
    table = []
    for entry in keys["precedence"].sequence() if "precedence" in keys else ():
        if len(level := entry.mapping(list(GROUPINGS))) != 1:
            raise entry.error(
                "a level has one of `left`, `right` and `none`", hint="as in - left: [+]"
            )
        ((grouping, names),) = level.items()
        for each in names.one_or_more():
            if (name := each.text()) not in known:
                hint = did_you_mean(name, known) or "write a list with commas, and quote each sign"
                raise each.error(f"`{name}` is no token, and follows no %prec", name, hint)
            if name in listed:
                raise each.error(f"`{name}` has a level already", name, "for a second use: %prec")
            listed.add(name)
        table.append(Level(grouping, tuple(each.text() for each in names.one_or_more())))
    with keys["grammar"].blamed():
        return with_levels(grammar, table)
