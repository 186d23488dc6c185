format: 1
name: calc
notation: ebnf
tokens:
  NUM: /[0-9]+(\.[0-9]+)?/
skip: '/[ \t]+/'
grammar: |
  expr    -> expr "+" term         => Add($1, $3)
           | expr "-" term         => Sub($1, $3)
           | term
  term    -> term "*" unary        => Mul($1, $3)
           | term "/" unary        => Div($1, $3)
           | unary
  unary   -> "-" unary             => Neg($2)
           | power
  power   -> postfix "^" unary     => Pow($1, $3)
           | postfix
  postfix -> postfix "%"           => Percent($1)
           | primary
  primary -> NUM                   => Num(float($1))
           | "(" expr ")"          => $2
           | func "(" args ")"     => Call($1, $3)
  func    -> "max" | "min" | "sum"
  args    -> expr { "," expr }     => [$1] + [each for _, each in $2]
python: |
  FUNCTIONS = {"max": max, "min": min, "sum": sum}
evaluate:
  Num(n): n
  Add(a, b): a + b
  Sub(a, b): a - b
  Mul(a, b): a * b
  Div(a, b): a / b
  Neg(a): 0 - a
  Pow(a, b): math.pow(a, b)
  Percent(a): a / 100
  Call(name, args): FUNCTIONS[name](args)
submission:
  rejects: CalcError
  tree: parse(text)
  value: evaluate(tree)
examples:
  - {input: 1 + 2 * 3, value: 7}
  - {input: 8 - 5 - 2, value: 1}
  - {input: 2 ^ 3 ^ 2, value: 512}
  - {input: '-2 ^ 2', value: -4}
  - {input: 50% * 3.5, value: 1.75}
  - {input: 'max(1, 2) / min(4, 8, 16)', value: 0.5}
  - (1 + 2) * -sum(3)
  - {input: 1 +, accepts: false}
  - {input: max(), accepts: false}
  - {input: (1 + 2, accepts: false}
  - {input: '1.', accepts: false}
  - {input: 'foo(1)', accepts: false}
