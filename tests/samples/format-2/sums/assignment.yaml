format: 1
name: sums
tokens: {NUM: "/[0-9]+/"}
skip: "/ +/"
grammar: |
  E -> E + T => Add($1, $3) | E - T => Sub($1, $3) | T
  T -> T * F => Mul($1, $3) | F
  F -> NUM => Num(int($1)) | ( E ) => $2
evaluate:
  Num(n): n
  Add(a, b): a + b
  Sub(a, b): a - b
  Mul(a, b): a * b
submission:
  rejects: ParseError
  token: (kind, text)
  tokens: tokenize(text)
  tree: parse(tokens)
  value: evaluate(tree)
limits: {cases: 100, nesting: 4}
hidden:
  examples: ["(10 + 4) * 7"]
manual: {style: 10}
