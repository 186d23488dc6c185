# Model-labelled, from the definitions in docs/mistakes.md.
- mistake: load-error
  old: |-
    def evaluate(tree):
        label
  new: |-
    def evaluate(tree):
       label
- mistake: left-recursion
  old: |-
    node = conjunction()
  new: |-
    node = disjunction()
- mistake: infinite-loop
  old: |2
            else:
                raise ParseError(f"illegal character {text[i]!r}")
  new: |-
- mistake: associativity
  old: |-
    if accept("=>"):
            return ("Implies", left, implication())
  new: |-
    while accept("=>"):
            left = ("Implies", left, disjunction())
- mistake: associativity
  edits:
  - old: |-
      if accept("?"):
    new: |-
      while accept("?"):
  - old: |-
      no = conditional()
              return ("Cond", test, yes, no)
    new: |-
      no = implication()
              test = ("Cond", test, yes, no)
- mistake: precedence
  old: |-
    ("Not", negation())
  new: |-
    ("Not", conditional())
- mistake: precedence
  old: |-
    ("And", node, negation())
  new: |-
    ("And", node, disjunction())
- mistake: trailing-input
  old: |2
        if peek() is not None:
            raise ParseError(f"{peek()} after the formula")
  new: |-
- mistake: unchecked-token
  old: |-
    expect(":")
  new: |-
    accept(":")
- mistake: illegal-character
  old: |-
    raise ParseError(f"illegal character {text[i]!r}")
  new: |-
    i += 1
- mistake: token-boundary
  old: |-
    result = []
  new: |-
    text = text.replace(" ", "")
        result = []
- mistake: crash-at-end
  old: |-
    return tokens[pos] if pos < len(tokens) else None
  new: |-
    return tokens[pos] if pos <= len(tokens) else None
- mistake: chain-stops-early
  old: |-
    while accept("or"):
  new: |-
    if accept("or"):
- mistake: chain-stops-early
  old: |-
    ("Not", negation())
  new: |-
    ("Not", atom())
- mistake: missing-production
  old: |2
        if accept("("):
            inner = conditional()
            expect(")")
            return inner
  new: |-
- mistake: error-swallowed
  old: |-
    raise ParseError(f"unexpected {peek()}")
  new: |-
    print(f"unexpected {peek()}")
- mistake: error-swallowed
  old: |-
    raise ParseError(f"expected {word}, found {peek()}")
  new: |-
    return ParseError(f"expected {word}, found {peek()}")
- mistake: state-leak
  old: |-
    tokens = tokenize(text)
        pos = 0
  new: |-
    tokens = tokenize(text)
- mistake: wrong-node
  old: |-
    ("Cond", test, yes, no)
  new: |-
    ("Cond", test, no, yes)
- mistake: wrong-node
  old: |-
    ("Or", node, conjunction())
  new: |-
    ("And", node, conjunction())
- mistake: wrong-value
  old: |-
    not evaluate(tree[1]) or evaluate(tree[2])
  new: |-
    not (evaluate(tree[1]) or evaluate(tree[2]))
- mistake: wrong-value
  old: |-
    evaluate(tree[2]) if evaluate(tree[1]) else
  new: |-
    evaluate(tree[2]) if tree[1] else
