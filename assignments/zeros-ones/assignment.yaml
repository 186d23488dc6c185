format: 1
name: zeros-ones

symbols: characters
skip: []
grammar: |
  S -> AB
  A -> 0A | ε
  B -> 1B | ε

submission:
  file: parser.py
  rejects: ParseError
  productions: parse(text)
  production: head + " -> " + body.replace(" ", "")
  forbid: [re, lark, ply, pyparsing]
  functions:
    S: [parse_S, parse_s, S]
    A: [parse_A, parse_a, A]
    B: [parse_B, parse_b, B]

examples:
  - {input: "00111", accepts: true}
  - {input: "011110", accepts: false}

rubric:
  productions: 60
  rejects bad input: 40
  forbidden-tool: 50
