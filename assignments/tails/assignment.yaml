format: 1
name: tails

tokens:
  number: /[0-9]+/
  id: /[A-Za-z]+/
skip: /[ \t\n]+/

# With no actions, the tree is the parse tree.
grammar: |
  expr   -> term e_tail
  e_tail -> "+" term e_tail | \epsilon
  term   -> factor t_tail
  t_tail -> "*" factor t_tail | \epsilon
  factor -> "(" expr ")" | number | id

# The value of a parse tree is its contraction. That of a tail is (operator, operand), or None.
python: |
  def lifted(operand, tail):
      return node(tail[0], operand, tail[1]) if tail else operand
evaluate:
  expr(term, tail): lifted(term, tail)
  e_tail(operator, term, tail): (operator, lifted(term, tail))
  e_tail(): None
  term(factor, tail): lifted(factor, tail)
  t_tail(operator, factor, tail): (operator, lifted(factor, tail))
  t_tail(): None
  factor(left, expr, right): expr
  factor(text): text

submission:
  file: parser.py
  rejects: ParseError
  token: (kind, text)
  nodes: Node(label=label, children=children or ["ε"])
  tokens: tokenize(text)
  tree: parse(tokens)
  value: contract(tree)
  helpers:
    peekToken:
      call: peekToken(tokens)
      returns: kinds[0] if kinds else None
      keeps_tokens: true
    matchToken:
      call: (matchToken(tokens, kind), tokens)
      returns: (tokens[0][1], tokens[1:]) if kinds[:1] == [kind] else reject()
  forbid: [eval, exec, ast, lark, ply, pyparsing]
  functions:
    expr: [expr, parse_expr]
    e_tail: [e_tail, parse_e_tail]
    term: [term, parse_term]
    t_tail: [t_tail, parse_t_tail]
    factor: [factor, parse_factor]

examples:
  - input: 1 + 2 * 3
    value: node("+", "1", node("*", "2", "3"))
  - input: (a + b) * c * 10
    value: node("*", node("+", "a", "b"), node("*", "c", "10"))
  - {input: 1 + * 3, accepts: false}

rubric:
  tokens: 10
  rejects bad characters: 5
  peekToken: 3
  matchToken: 7
  tree: 30
  rejects bad input: 20
  value: 25
  forbidden-tool: 50
