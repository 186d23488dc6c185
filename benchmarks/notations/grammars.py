"""Random grammars of operators. In a form, `@` is a fresh sign, and `#` one that may be in use."""

from random import Random

_SIGNS = "+-*/^<>=!?:&|~,;.[]{}$_"
_USUAL = ["e @ e"] * 4 + ["@ e", "@ e", "e @", "e @ e @ e", "e @ e @", "@ e @", "@ n @ e @ e"]
_AWKWARD = ["# e", "e #", "e # e # e", "e @ e # e @", "n @ e", "@ n # e @ e", "# e #", "e e"]
_AWKWARD += ["e sign e", "e @ tail", "tail", "@ e @ e", "e @ @ e"]
_OPTIONAL = ["@ e @ e ( @ e )?", "e ( @ | @ ) e", "( @ | @ ) e", "e @ e ( @ e )?", "e ( @ e )+"]
_OPTIONAL += ["@ ( e )", "e @ e? @", "@ e ( @ n )?", "e @ e @?"]
_LARK_TOKENS = {
    "INT": "%import common.INT",
    "NUMBER": "%import common.NUMBER",
    "SIGNED_INT": "%import common.SIGNED_INT",
    "CNAME": "%import common.CNAME",
    "ESCAPED_STRING": "%import common.ESCAPED_STRING",
    "HEX": "HEX.2: /[0-9a-f]+/",
    "UPPER": "UPPER: /[A-Z]+/",
}

Rules = dict[str, list[list[str]]]


def _rules(rng: Random, rare: list[str]) -> Rules:
    """Half of the grammars have only the usual forms."""
    fresh, used = rng.sample(_SIGNS, len(_SIGNS)) + list("ABCDEFGHIJKLMNOPQRST"), []

    def spelt(word: str) -> str:
        if word == "#" and used:
            return rng.choice(used)
        if word[0] in "@#":
            used.append(f"'{fresh.pop(0)}'")
            return used[-1] + word[1:]
        return "'n'" if word == "n" else word

    forms = ["e @ e", *rng.choices(_USUAL, k=rng.randint(1, 4))]
    if rng.random() < 0.5:
        forms += rng.sample(rare, rng.randint(1, 2))
    written = {"e": [*forms, "n"]}
    for name, own in {"sign": ["@", "@"], "tail": ["@ e", "@ n @ e"]}.items():
        if any(name in form for form in forms):
            written[name] = own
    rules = {name: [list(map(spelt, e.split())) for e in own] for name, own in written.items()}
    rng.shuffle(rules["e"])
    return rules


def _text(rules: Rules, end: str = " ;") -> str:
    return "".join(
        f"{name} : " + "\n  | ".join(map(" ".join, own)) + f"{end}\n" for name, own in rules.items()
    )


def yacc(rng: Random) -> str:
    rules = _rules(rng, _AWKWARD)
    bodies = [body for own in rules.values() for body in own]
    signs = sorted({word for body in bodies for word in body if word[0] == "'"} - {"'n'"})
    share = rng.choice([1, 1, 0.7])
    levels: list[list[str]] = [[] for _ in range(rng.randint(1, 5))]
    for name in ["HIGH", *(sign for sign in signs if rng.random() < share)]:
        rng.choice(levels).append(name)
    for body in bodies:
        if rng.random() < 0.15:
            body += ["%prec", rng.choice([name for level in levels for name in level])]
    groupings = ["left", "left", "left", "right", "right", "nonassoc", "precedence"]
    table = "".join(f"%{rng.choice(groupings)} {' '.join(level)}\n" for level in levels if level)
    return f"{table}%%\n{_text(rules)}"


def antlr(rng: Random) -> str:
    rules = _rules(rng, _AWKWARD + _OPTIONAL)
    for body in rules["e"]:
        if rng.random() < 0.25:
            # ANTLR ignores it after a token, which is where its first releases had it.
            at = 2 if body[0] == "e" and body[1][-1] == "'" and rng.random() < 0.2 else 0
            body.insert(at, "<assoc=right>")
    lexer = "WS : ' ' -> skip ;\n"
    if rng.random() < 0.2:
        rules["e"] += [["ID"], ["NOT", "e"]]
        lexer += "".join(rng.sample(["ID : [a-z]+ ;\n", "NOT : 'not' ;\n"], 2))
    return f"grammar G;\ns : e EOF ;\n{_text(rules)}{lexer}"


def lark(rng: Random) -> str:
    """Lark has no table of precedence, so each level is a rule. What varies most is the tokens."""
    tokens = rng.sample(sorted(_LARK_TOKENS), rng.randint(1, 3))
    signs = rng.sample(["+", "-", "*", "**", "<", "<<", ".", "..", "!", "or", "div"], 4)
    forms = ["{own} {sign} {next}", "{next} {sign} {own}", "{sign} {own}", "{own} {sign}"]
    forms += ["{next} ({sign} {next})+", "{own} {sign} {token}"]
    rules: Rules = {"start": [["e0"]]}
    depth = rng.randint(1, 4)
    for level, sign in enumerate(signs[:depth]):
        parts = {"own": f"e{level}", "next": f"e{level + 1}", "token": rng.choice(tokens)}
        rules[f"e{level}"] = [
            [rng.choice(forms).format(sign=f'"{sign}"', **parts)],
            [parts["next"]],
        ]
    rules[f"e{depth}"] = [[tokens[0]], ['"(" e0 ")"'], *([f'"#" {name}'] for name in tokens[1:])]
    return _text(rules, end="") + "".join(f"{_LARK_TOKENS[e]}\n" for e in tokens) + '%ignore " "\n'


WRITERS = {"yacc": yacc, "antlr": antlr, "lark": lark}
