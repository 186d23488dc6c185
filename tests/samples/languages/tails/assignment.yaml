format: 1
name: tails
tokens:
  NUM: /[0-9]+/
  ID: /[a-z]+/
skip: '/[ \t\n]+/'
grammar: |
  S  -> if S then S else S | C
  C  -> E C'
  C' -> == E | ε
  E  -> T E'
  E' -> + T E' | - T E' | ε
  T  -> F T'
  T' -> * F T' | / F T' | ε
  F  -> ( S ) | NUM | ID
submission:
  rejects: ParseError
  tokens: tokenize(text)
  token: (kind, text)
  tree: parse(tokens)
examples:
  - "7"
  - 1 + 2 * 3
  - 8 - 5 - 2
  - (a + b) / 2
  - x == 10
  - if x == 0 then 1 else x * 2
  - iffy + 1
  - {input: a == b == c, accepts: false}
  - {input: if a then b, accepts: false}
  - {input: 1 +, accepts: false}
  - {input: a = b, accepts: false}
