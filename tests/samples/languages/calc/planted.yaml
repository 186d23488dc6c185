# Model-labelled, from the definitions in docs/mistakes.md.
- mistake: load-error
  old: |2-
    def evaluate(tree):
  new: |2-
    def evaluate(tree)
- mistake: left-recursion
  old: |2-
    left, i = parse_term(tokens, i)
  new: |2-
    left, i = parse_expr(tokens, i)
- mistake: infinite-loop
  old: |2
    ("Percent", tree)
            i += 1
  new: |2
    ("Percent", tree)
- mistake: associativity
  old: |2-
    right, i = parse_term(tokens, i + 1)
  new: |2-
    right, i = parse_expr(tokens, i + 1)
- mistake: associativity
  old: |2
        if peek(tokens, i) == "^":
            exponent, i = parse_unary(tokens, i + 1)
            return ("Pow", base, exponent), i
  new: |2
        while peek(tokens, i) == "^":
            operand = parse_unary if peek(tokens, i + 1) == "-" else parse_postfix
            exponent, i = operand(tokens, i + 1)
            base = ("Pow", base, exponent)
- mistake: precedence
  old: |2-
    operand, i = parse_unary(
  new: |2-
    operand, i = parse_expr(
- mistake: precedence
  old: |2-
    exponent, i = parse_unary(
  new: |2-
    exponent, i = parse_term(
- mistake: trailing-input
  old: |2
        if i < len(tokens):
            raise CalcError(f"extra input: {tokens[i]}")
  new: ""
- mistake: unchecked-token
  old: |2-
    return inner, expect(tokens, i, ")")
  new: |2-
    return inner, i + 1
- mistake: unchecked-token
  old: |2-
    expect(tokens, i + 1, "(")
  new: |2-
    i + 2
- mistake: illegal-character
  old: |2
            elif text[pos] in " \t":
                pos += 1
            else:
                raise CalcError(f"bad character {text[pos]!r}")
  new: |2
            else:
                pos += 1
- mistake: token-boundary
  old: |2-
    (?:\.[0-9]+)?
  new: |2-
    (?:\.[0-9])?
- mistake: token-boundary
  old: |2-
    tokens = tokenize(text)
  new: |2-
    tokens = tokenize(text.replace(" ", ""))
- mistake: crash-at-end
  old: |2-
    token = peek(tokens, i)
  new: |2-
    token = tokens[i]
- mistake: chain-stops-early
  old: |2-
    while peek(tokens, i) == ",":
  new: |2-
    if peek(tokens, i) == ",":
- mistake: chain-stops-early
  old: |2-
    while peek(tokens, i) in ("*", "/"):
  new: |2-
    if peek(tokens, i) in ("*", "/"):
- mistake: missing-production
  old: |2
        if peek(tokens, i) == "-":
            operand, i = parse_unary(tokens, i + 1)
            return ("Neg", operand), i
  new: ""
- mistake: error-swallowed
  old: |2
        tree, i = parse_expr(tokens, 0)
  new: |2
        try:
            tree, i = parse_expr(tokens, 0)
        except CalcError as error:
            print("Syntax error:", error)
            return None
- mistake: state-leak
  edits:
    - old: |2-
        def parse_args(tokens, i):
      new: |2-
        def parse_args(tokens, i, args=[]):
    - old: |2-
        args = [first]
      new: |2-
        args.append(first)
- mistake: wrong-node
  old: |2-
    ("Pow", base, exponent)
  new: |2-
    ("Pow", exponent, base)
- mistake: wrong-node
  old: |2-
    "Mul" if tokens[i] == "*" else "Div"
  new: |2-
    "Mul" if tokens[i] == "*" else "Divide"
- mistake: wrong-value
  old: |2-
    return a / b
  new: |2-
    return a // b
- mistake: wrong-value
  old: |2-
    evaluate(tree[1]) / 100
  new: |2-
    evaluate(tree[1]) % 100
- mistake: wrong-value
  old: |2-
    "min": min
  new: |2-
    "min": max
