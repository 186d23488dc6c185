# Model-labelled, from the definitions in docs/mistakes.md.
- mistake: load-error
  old: |-
    def compound(self):
  new: |-
    def compound(self)
- mistake: load-error
  old: |-
    def parse(text):
  new: |-
    def read(text):
- mistake: left-recursion
  old: |-
    self.next()
                return ("Quote", self.datum())
  new: |-
    return ("Quote", self.datum())
- mistake: infinite-loop
  old: |2
            else:
                raise ParseError(f"illegal character {ch!r}")
  new: |-
- mistake: infinite-loop
  old: |-
    text[i] not in '"\n':
                    i += 1
  new: |-
    text[i] not in '"\n':
                    ch = text[i]
- mistake: trailing-input
  old: |2
        parser.expect("EOF")
  new: |-
- mistake: unchecked-token
  old: |-
    self.expect(")")
  new: |-
    self.next()
- mistake: unchecked-token
  old: |-
    not in (")", "."):
  new: |-
    not in (")", ".", "EOF"):
- mistake: illegal-character
  old: |-
    raise ParseError(f"illegal character {ch!r}")
  new: |-
    i += 1
- mistake: token-boundary
  old: |-
    while i < len(text) and text[i] in DIGITS:
                    i += 1
  new: |-
    i += 1
- mistake: token-boundary
  old: |-
    in SYMBOL_START + DIGITS:
  new: |-
    in SYMBOL_START:
- mistake: crash-at-end
  old: |-
    while i < len(text) and text[i] != "\n":
  new: |-
    while text[i] != "\n":
- mistake: crash-at-end
  old: |-
    if i == len(text) or text[i]
  new: |-
    if text[i]
- mistake: crash-at-end
  old: |-
    next(self.stream, ("EOF", ""))
  new: |-
    next(self.stream)
- mistake: chain-stops-early
  edits:
  - old: |-
      while self.peek() not in
    new: |-
      if self.peek() not in
  - old: |-
      self.next()
              return ("List", items)
    new: |-
      self.expect(")")
              return ("List", items)
- mistake: missing-production
  old: |2
            if self.peek() == "'":
                self.next()
                return ("Quote", self.datum())
  new: |-
- mistake: missing-production
  old: |2
            if self.peek() == "STR":
                return ("Str", self.next()[1])
  new: |-
- mistake: error-swallowed
  old: |-
    raise ParseError(f"expected {kind}, found {self.peek()}")
  new: |-
    print(f"expected {kind}, found {self.peek()}")
- mistake: error-swallowed
  old: |-
    tree = parser.datum()
  new: |-
    try:
            tree = parser.datum()
        except ParseError:
            return None
- mistake: state-leak
  edits:
  - old: |-
      def compound(self):
    new: |-
      def compound(self, items=[]):
  - old: |2
              items = []
    new: |-
- mistake: wrong-node
  old: |-
    ("Dotted", items, tail)
  new: |-
    ("Dotted", tail, items)
- mistake: wrong-node
  old: |-
    ("Str", self.next()[1])
  new: |-
    ("Sym", self.next()[1])
