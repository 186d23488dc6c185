format: 1
name: if-else

tokens:
  int: /[0-9]+/
skip: /[ \t\n]+/

notation: ebnf
grammar: |
  B -> I | E
  I -> if C then B [ else B ] end    => If($2, $4, $5[1] if $5 else None)
  C -> E ( "<" | "=" ) E             => Binary($2, $1, $3)
  E -> T { + T }                     => fold($1, $2, lambda a, op, b: Binary(op, a, b))
  T -> int { * int }                 => fold(leaf($1), $2, lambda a, op, b: Binary(op, a, leaf(b)))

python: |
  def leaf(digits):
      return Int(int(digits))

submission:
  file: parser.py
  rejects: ParseError
  token: Token(kind=kind, text=text, position=position)
  end: Token(kind="EOF", text="", position=position)
  nodes:
    Int(n): {"type": "int", "value": n}
    Binary(op, a, b): {"type": op, "left": a, "right": b}
    If(test, a, b): {"type": "if", "test": test, "then": a, "else": b}
  tokens: tokenize(text)
  tree: parse(tokens)
  errors:
    position: error.position
    expected: error.expected
  forbid: [eval, exec, ast, lark, ply, pyparsing]

examples:
  - {input: 22 * 7 + 17 * 9 * 42 + 3 + 42, accepts: true}
  - input: if 1 < 2 then 3 end
    tree: If(Binary("<", Int(1), Int(2)), Int(3), None)
  - input: if 1 = 2 then if 3 < 4 then 5 end else 6 end
    accepts: true
  - {input: if 1 < 2 3 end, accepts: false}
  - {input: if 1 < 2 then 3 else 4 else 5 end, accepts: false}

rubric:
  tokens: 15
  rejects bad characters: 5
  tree: 40
  rejects bad input: 20
  error reports: 20
