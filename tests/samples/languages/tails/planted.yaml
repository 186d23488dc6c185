# Model-labelled, from the definitions in docs/mistakes.md.
- mistake: load-error
  old: |
    import re
  new: |
    import re
    import lexer
- mistake: left-recursion
  old: |
    term, rest = parse_t(tokens)
  new: |
    term, rest = parse_e(tokens)
- mistake: left-recursion
  old: |-
    inner, rest = parse_s(tokens[1:])
  new: |-
    inner, rest = parse_s(tokens)
- mistake: infinite-loop
  old: |-
    pos += 1
                continue
  new: |-
    continue
- mistake: precedence
  edits:
  - old: |-
      if op in ("*", "/"):
              factor
    new: |-
      if op in ("+", "-"):
              factor
  - old: |-
      if op in ("+", "-"):
              term
    new: |-
      if op in ("*", "/"):
              term
- mistake: precedence
  old: |-
    factor, rest = parse_f(tokens[1:])
  new: |-
    factor, rest = parse_e(tokens[1:])
- mistake: trailing-input
  old: |2
        if rest:
            raise ParseError(f"unexpected {look(rest)}")
  new: |-
- mistake: unchecked-token
  old: |-
    eat(rest, "then")
  new: |-
    rest[1:]
- mistake: unchecked-token
  old: |-
    eat(rest, ")")
  new: |-
    rest[1:]
- mistake: illegal-character
  old: |-
    raise ParseError(f"illegal character {text[pos]!r}")
  new: |-
    break
- mistake: illegal-character
  old: |-
    TOKEN.match(text, pos)
  new: |-
    TOKEN.search(text, pos)
- mistake: token-boundary
  old: |-
    (?P<NUM>[0-9]+)
  new: |-
    (?P<NUM>[0-9])
- mistake: token-boundary
  old: |-
    (?P<ID>[a-z]+)
  new: |-
    (?P<ID>if|then|else|[a-z]+)
- mistake: crash-at-end
  old: |-
    return tokens[0][0] if tokens else None
  new: |-
    return tokens[0][0]
- mistake: chain-stops-early
  old: |-
    more, rest = parse_e_tail(rest)
  new: |-
    more = ("E'",)
- mistake: missing-production
  old: |-
    if op in ("*", "/"):
  new: |-
    if op == "*":
- mistake: missing-production
  old: |-
    in ("NUM", "ID"):
  new: |-
    == "NUM":
- mistake: error-swallowed
  old: |-
    raise ParseError(f"expected a factor, found {look(tokens)}")
  new: |-
    return None, tokens
- mistake: state-leak
  old: |-
    def tokenize(text):
        tokens = []
  new: |-
    tokens = []


    def tokenize(text):
- mistake: wrong-node
  old: |-
    ("T'", op, factor, more)
  new: |-
    ("E'", op, factor, more)
- mistake: wrong-node
  old: |-
    "then", yes, "else", no)
  new: |-
    "then", no, "else", yes)
