# Model-labelled, from the definitions in docs/mistakes.md.
- mistake: load-error
  old: |2-
    def conj():
  new: |2-
    def conj()
- mistake: left-recursion
  old: |2-
    def disj():
        conj()
  new: |2-
    def disj():
        disj()
- mistake: left-recursion
  old: |2
    "not":
            get_token()
  new: |2
    "not":
- mistake: infinite-loop
  old: |2-
    LETTERS + DIGITS:
                pos += 1
  new: |2-
    LETTERS + DIGITS:
                token = source[pos]
- mistake: infinite-loop
  old: |2-
        while token == ",":
            get_token()
            expect("ID")
  new: |2-
        while token != ")":
            if token == ",":
                get_token()
                expect("ID")
- mistake: associativity
  old: |2-
    if token == "<->":
  new: |2-
    while token == "<->":
- mistake: precedence
  old: |2-
    "not":
            get_token()
            neg()
  new: |2-
    "not":
            get_token()
            formula()
- mistake: trailing-input
  old: |2-
    return token == "EOF"
  new: |2-
    return True
- mistake: unchecked-token
  old: |2-
            formula()
            expect(")")
  new: |2-
            formula()
            get_token()
- mistake: unchecked-token
  old: |2-
            expect(".")
  new: |2-
            if token == ".":
                get_token()
- mistake: unchecked-token
  old: |2-
            expect("ID")
            expect(".")
  new: |2-
            get_token()
            expect(".")
- mistake: illegal-character
  old: |2-
        raise ParseError(f"bad character {source[pos]!r}")
  new: |2-
        pos += 1
        get_token()
- mistake: token-boundary
  old: |2-
    in LETTERS + DIGITS:
  new: |2-
    in LETTERS:
- mistake: token-boundary
  old: |2
        if source[pos] in LETTERS:
  new: |2
        for keyword in KEYWORDS:
            if source.startswith(keyword, pos):
                pos += len(keyword)
                token = keyword
                return
        if source[pos] in LETTERS:
- mistake: token-boundary
  old: |2-
    pos += len(symbol)
  new: |2-
    pos += 1
- mistake: crash-at-end
  old: |2-
    while pos < len(source) and source[pos] in LETTERS
  new: |2-
    while source[pos] in LETTERS
- mistake: chain-stops-early
  old: |2-
    while token == "and":
  new: |2-
    if token == "and":
- mistake: chain-stops-early
  old: |2-
    "->":
            get_token()
            implies()
  new: |2-
    "->":
            get_token()
            disj()
- mistake: chain-stops-early
  old: |2-
    while token == ",":
  new: |2-
    if token == ",":
- mistake: missing-production
  old: |2-
    if token in ("true", "false"):
  new: |2-
    if token == "true":
- mistake: missing-production
  old: |2
            if token == "(":
                arguments()
  new: ""
- mistake: error-swallowed
  old: |2-
    raise ParseError(f"unexpected {token}")
  new: |2-
    print(f"unexpected {token}")
- mistake: state-leak
  old: |2
        source = text
        pos = 0
  new: |2
        source = text
