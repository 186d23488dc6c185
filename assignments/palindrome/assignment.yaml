format: 1
name: palindrome

symbols: characters
skip: []
grammar: |
  S -> aSa | bSb | x

submission:
  file: parser.py
  rejects: ParseError
  productions: parse(text)
  production: head + " -> " + body.replace(" ", "")
  forbid: [re, lark, ply, pyparsing]
  functions:
    S: [parse_S, parse_s, S]

examples:
  - {input: bbaaxaabb, accepts: true}
  - {input: abxab, accepts: false}
  - {input: abba, accepts: false}

rubric:
  productions: 60
  rejects bad input: 40
  forbidden-tool: 50
