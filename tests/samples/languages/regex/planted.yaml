# Model-labelled, from the definitions in docs/mistakes.md.
- mistake: load-error
  old: |2-
    def parse(text):
  new: |2-
    def parse_regex(text):
- mistake: left-recursion
  old: |2-
    node = self.repeat()
  new: |2-
    node = self.concat()
- mistake: infinite-loop
  old: |2
    (node)
                self.pos += 1
  new: |2
    (node)
- mistake: infinite-loop
  old: |2-
            self.pos += 1
            return char
  new: |2-
            return char
- mistake: associativity
  old: |2-
            if self.take("|"):
                return Alt(left, self.alt())
  new: |2-
            while self.take("|"):
                left = Alt(left, self.concat())
- mistake: associativity
  old: |2-
    Cat(node, self.repeat())
  new: |2-
    Cat(node, self.concat())
- mistake: precedence
  old: |2-
    Cat(node, self.repeat())
  new: |2-
    Cat(node, self.alt())
- mistake: precedence
  old: |2
                node = Cat(node, self.repeat())
  new: |2
                node = Cat(node, self.atom())
                while self.peek() in POSTFIX:
                    node = POSTFIX[self.peek()](node)
                    self.pos += 1
- mistake: trailing-input
  old: |2
        if reader.peek() is not None:
            raise RegexError("unmatched )")
  new: ""
- mistake: unchecked-token
  old: |2
                if not self.take(")"):
                    raise RegexError("missing )")
  new: |2
                self.take(")")
- mistake: unchecked-token
  old: |2-
    while not self.take("]"):
  new: |2-
    while self.peek() is not None and not self.take("]"):
- mistake: illegal-character
  old: |2-
    char not in LITERALS
  new: |2-
    char in "|*+?.()[]^-"
- mistake: crash-at-end
  old: |2-
    self.text[self.pos] if self.pos < len(self.text) else None
  new: |2-
    self.text[self.pos] if self.pos <= len(self.text) else None
- mistake: crash-at-end
  old: |2-
            char = self.peek()
            if char is None or char
  new: |2-
            char = self.text[self.pos]
            if char
- mistake: chain-stops-early
  old: |2-
    while self.peek() in POSTFIX:
  new: |2-
    if self.peek() in POSTFIX:
- mistake: chain-stops-early
  old: |2-
    while self.peek() not in
  new: |2-
    if self.peek() not in
- mistake: missing-production
  old: |2
            if self.take("."):
                return Dot()
  new: ""
- mistake: missing-production
  old: |2-
    Range(low, self.literal()) if self.take("-") else Char(low)
  new: |2-
    Char(low)
- mistake: error-swallowed
  old: |2-
    raise RegexError("missing )")
  new: |2-
    print("missing )")
- mistake: state-leak
  edits:
    - old: |2
        class Reader:
      new: |2+
        class Reader:
            items = []

    - old: |2-
        items = [self.item()]
      new: |2-
        items = self.items
                    items.append(self.item())
- mistake: wrong-node
  old: |2-
    "+": Plus, "?": Opt
  new: |2-
    "+": Opt, "?": Plus
- mistake: wrong-node
  old: |2-
    Range(low, self.literal())
  new: |2-
    Range(self.literal(), low)
- mistake: wrong-node
  old: |2-
    NegSet(items) if negated else CharSet(items)
  new: |2-
    CharSet(items)
