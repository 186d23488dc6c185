# Model-labelled, from the definitions in docs/mistakes.md.
- mistake: load-error
  old: |-
    def parse(text):
  new: |-
    def parse_program(text):
- mistake: left-recursion
  old: |-
    func = field()
  new: |-
    func = app()
- mistake: infinite-loop
  old: |
    source[pos] in ascii_lowercase:
                pos += 1
  new: |
    source[pos] in ascii_lowercase:
                lexeme += source[pos]
- mistake: associativity
  old: |-
    func = ("App", func, field())
  new: |-
    func = ("App", func, app())
- mistake: associativity
  old: |2
        if kind == "::":
            advance()
            return ("Cons", head, cons())
  new: |2
        while kind == "::":
            advance()
            head = ("Cons", head, diff())
- mistake: precedence
  edits:
  - old: |-
      func = field()
    new: |-
      func = atom()
  - old: |-
      ("App", func, field())
    new: |-
      ("App", func, atom())
  - old: |-
      record = atom()
    new: |-
      record = app()
  - old: |-
      left = app()
    new: |-
      left = field()
  - old: |-
      ("Sub", left, app())
    new: |-
      ("Sub", left, field())
- mistake: precedence
  old: |-
    ("Cons", head, cons())
  new: |-
    ("Cons", head, expr())
- mistake: trailing-input
  old: |2
        eat("EOF")
        return tree
  new: |2
        return tree
- mistake: unchecked-token
  old: |-
    eat("=")
  new: |-
    advance()
- mistake: unchecked-token
  old: |-
    param = eat("NAME")
  new: |-
    param = lexeme
            advance()
- mistake: unchecked-token
  old: |2
            eat("]")
  new: |2
            if kind == "]":
                advance()
- mistake: illegal-character
  edits:
  - old: |-
      elif source[pos] in ascii_lowercase:
    new: |-
      elif source[pos].isalpha():
  - old: |-
      and source[pos] in ascii_lowercase:
    new: |-
      and source[pos].isalpha():
- mistake: token-boundary
  old: |-
    ("->", "==", "::", "-", "=",
  new: |-
    ("-", "->", "==", "::", "=",
- mistake: token-boundary
  old: |2
            while pos < len(source) and source[pos] in digits:
                pos += 1
  new: |2
            pos += 1
- mistake: crash-at-end
  old: |-
    while pos < len(source) and source[pos] in digits:
  new: |-
    while source[pos] in digits:
- mistake: chain-stops-early
  old: |-
    while kind in ("INT", "NAME", "(", "["):
  new: |-
    if kind in ("INT", "NAME", "(", "["):
- mistake: chain-stops-early
  old: |-
    return ("Cons", head, cons())
  new: |-
    return ("Cons", head, diff())
- mistake: missing-production
  old: |-
    items = [] if kind == "]" else [expr()]
  new: |-
    items = [expr()]
- mistake: error-swallowed
  old: |-
    raise SyntaxError(f"unexpected {kind}")
  new: |-
    print("parse error: unexpected", kind)
- mistake: state-leak
  old: |2
        source = text
        pos = 0
  new: |2
        source = text
- mistake: wrong-node
  old: |-
    ("Let", name, bound, expr())
  new: |-
    ("Let", name, expr(), bound)
- mistake: wrong-node
  old: |-
    left = ("Sub",
  new: |-
    left = ("Minus",
