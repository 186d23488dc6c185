# Model-labelled, from the definitions in docs/mistakes.md.
- mistake: load-error
  old: |-
    from dataclasses import make_dataclass
  new: |-
    from dataclass import make_dataclass
- mistake: left-recursion
  old: |-
    node = self.postfix()
  new: |-
    node = self.sum()
- mistake: infinite-loop
  old: |2
            else:
                raise ParseError(f"unexpected character {text[i]!r}")
  new: |2
            else:
                ParseError(f"unexpected character {text[i]!r}")
- mistake: associativity
  old: |-
    node = Bin(op, node, self.postfix())
  new: |-
    node = Bin(op, node, self.sum())
- mistake: associativity
  old: |-
    Bin("or", node, self.negation())
  new: |-
    Bin("or", node, self.expr())
- mistake: precedence
  old: |-
    return Not(self.negation())
  new: |-
    return Not(self.expr())
- mistake: precedence
  old: |-
    left, self.sum())
  new: |-
    left, self.expr())
- mistake: trailing-input
  old: |2
            program = self.block()
            if self.peek() != "EOF":
                raise ParseError(f"unexpected {self.peek()} after the program")
            return program
  new: |2
            return self.block()
- mistake: unchecked-token
  old: |-
    self.expect("then")
  new: |-
    self.pos += 1
- mistake: unchecked-token
  old: |2
                self.expect("end")
                return While(test, body)
  new: |2
                self.accept("end")
                return While(test, body)
- mistake: illegal-character
  old: |-
    raise ParseError(f"unexpected character {text[i]!r}")
  new: |-
    i += 1
- mistake: token-boundary
  old: |-
    :=|<=|<>|[<=+\-;,()\[\]]
  new: |-
    [<=+\-;,()\[\]]|:=|<=|<>
- mistake: token-boundary
  old: |-
    |(?P<ID>[a-z]
  new: |-
    |print|while|do|if|then|else|end|or|not|(?P<ID>[a-z]
- mistake: crash-at-end
  old: |-
    return self.tokens[self.pos][0] if self.pos < len(self.tokens) else "EOF"
  new: |-
    return self.tokens[self.pos][0] if self.pos <= len(self.tokens) else "EOF"
- mistake: chain-stops-early
  old: |-
    while self.accept(";"):
  new: |-
    if self.accept(";"):
- mistake: chain-stops-early
  old: |-
    while self.accept("["):
  new: |-
    if self.accept("["):
- mistake: missing-production
  old: |-
    otherwise = self.block() if self.accept("else") else None
  new: |-
    otherwise = None
- mistake: missing-production
  old: |-
    ("<", "<=", "=", "<>")
  new: |-
    ("<", "<=", "=")
- mistake: error-swallowed
  old: |-
    raise ParseError(f"expected {kind}, found {self.peek()}")
  new: |-
    print(f"syntax error: expected {kind}, found {self.peek()}")
                return None
- mistake: state-leak
  old: |2
        def __init__(self, text):
            self.tokens = scan(text)
  new: |2
        tokens = []

        def __init__(self, text):
            self.tokens.extend(scan(text))
- mistake: wrong-node
  old: |-
    return While(test, body)
  new: |-
    return While(body, test)
