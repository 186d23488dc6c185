# Model-labelled, from the definitions in docs/mistakes.md.
- mistake: load-error
  old: |2
    import re
  new: ""
- mistake: left-recursion
  old: |2-
    left = self.conjunction()
  new: |2-
    left = self.condition()
- mistake: infinite-loop
  old: |2-
    raise QueryError(f"bad character {text[i]!r}")
  new: |2-
    continue
- mistake: associativity
  old: |2-
    ("Or", left, self.conjunction())
  new: |2-
    ("Or", left, self.condition())
- mistake: precedence
  old: |2-
    ("Not", self.negation())
  new: |2-
    ("Not", self.condition())
- mistake: precedence
  edits:
    - old: |2-
        self.accept("or"):
                    left = ("Or",
      new: |2-
        self.accept("and"):
                    left = ("And",
    - old: |2-
        self.accept("and"):
                    left = ("And", left, self.negation())
      new: |2-
        self.accept("or"):
                    left = ("Or", left, self.negation())
- mistake: trailing-input
  old: |2
            self.expect("EOF")
  new: ""
- mistake: unchecked-token
  old: |2-
    self.expect("by")
  new: |2-
    self.advance()
- mistake: unchecked-token
  old: |2-
    self.expect(")")
  new: |2-
    self.accept(")")
- mistake: unchecked-token
  old: |2-
    table = self.expect("ID")
  new: |2-
    table = self.advance()
- mistake: illegal-character
  old: |2-
    raise QueryError(f"bad character {text[i]!r}")
  new: |2-
    i += 1
                continue
- mistake: token-boundary
  old: |2-
    <=|>=|<>|[=<>*,()]
  new: |2-
    [=<>*,()]|<=|>=|<>
- mistake: token-boundary
  old: |2-
    '[^']*'
  new: |2-
    '.*'
- mistake: token-boundary
  old: |2-
    [a-z_][a-z0-9_]*
  new: |2-
    [a-z_]+
- mistake: crash-at-end
  old: |2
            if text[i] in " \t\n":
                i += 1
                continue
  new: |2
            while text[i] in " \t\n":
                i += 1
- mistake: chain-stops-early
  old: |2-
    while self.accept(","):
  new: |2-
    if self.accept(","):
- mistake: chain-stops-early
  old: |2-
    while self.accept("and"):
  new: |2-
    if self.accept("and"):
- mistake: missing-production
  old: |2
            if self.peek() == "STR":
                return ("Str", self.advance()[1:-1])
  new: ""
- mistake: missing-production
  old: |2-
    ("=", "<>", "<",
  new: |2-
    ("=", "<",
- mistake: error-swallowed
  old: |2-
    raise QueryError(f"expected a value, got {self.peek()}")
  new: |2-
    return None
- mistake: state-leak
  old: |2
    def tokenize(text):
        tokens = []
  new: |2
    def tokenize(text, tokens=[]):
- mistake: state-leak
  old: |2-
        def names(self):
            names = [self.expect("ID")]
  new: |2-
        def names(self, names=[]):
            names.append(self.expect("ID"))
- mistake: wrong-node
  old: |2-
    ("Compare", op, left,
  new: |2-
    ("Compare", left, op,
- mistake: wrong-node
  old: |2-
    ("And", left,
  new: |2-
    ("Or", left,
