format: 1
name: recognizer

symbols: characters
skip: []
grammar: |
  S -> dAc | b
  A -> baB | λ
  B -> aS

submission:
  file: parser.py
  token: text
  end: '"$"'
  accepts: recognize(tokens)
  answers: ["yes", "no"]
  forbid: [re, lark, ply, pyparsing]
  functions:
    S: [S, parse_S, parse_s]
    A: [A, parse_A, parse_a]
    B: [B, parse_B, parse_b]

examples:
  - {input: dc, accepts: true}
  - {input: dbaabc, accepts: true}
  - {input: dbaadcc, accepts: true}
  - {input: dbabc, accepts: false}
  - {input: dcc, accepts: false}

rubric:
  accepts: 50
  rejects bad input: 50
  forbidden-tool: 50
