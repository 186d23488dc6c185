format: 1
name: setalg
notation: ebnf
tokens:
  NUM: /[0-9]+/
skip: '/[ \t\n]+/'
python: |
  UNIVERSE = range(16)
grammar: |
  query -> union "<=" union          => Subset($1, $3)
         | union "<" union           => Proper($1, $3)
         | union "==" union          => Same($1, $3)
         | union
  union -> union "|" inter           => Union($1, $3)
         | union "-" inter           => Minus($1, $3)
         | inter
  inter -> unary "&" inter           => Inter($1, $3)
         | unary
  unary -> "~" unary                 => Comp($2)
         | shift
  shift -> shift "<<" NUM            => Down($1, int($3))
         | atom
  atom  -> "{" [items] "}"           => Set($2 or [])
         | "(" union ")"             => $2
  items -> item { "," item }         => [$1] + [each for _, each in $2]
  item  -> NUM                       => One(int($1))
         | NUM ".." NUM              => Range(int($1), int($3))
evaluate:
  One(n): "[x for x in UNIVERSE if x == n]"
  Range(lo, hi): "[x for x in UNIVERSE if lo <= x <= hi]"
  Set(items): sorted({x for item in items for x in item})
  Down(a, n): "[x - n for x in a if x >= n]"
  Comp(a): "[x for x in UNIVERSE if x not in a]"
  Inter(a, b): sorted(set(a) & set(b))
  Union(a, b): sorted(set(a) | set(b))
  Minus(a, b): sorted(set(a) - set(b))
  Subset(a, b): set(a) <= set(b)
  Proper(a, b): set(a) < set(b)
  Same(a, b): a == b
submission:
  rejects: ParseError
  tokens: tokenize(text)
  tree: parse(tokens)
  value: evaluate(tree)
  token: (kind, text)
examples:
  - "{}"
  - input: "{1, 3..5}"
    tokens: ["{", "1", ",", "3", "..", "5", "}"]
    tree: Set([One(1), Range(3, 5)])
    value: [1, 3, 4, 5]
  - input: "{1..4} - {2} - {3}"
    value: [1, 4]
  - "{1} | {2, 3} & {3}"
  - "~{0..12}"
  - "{4, 10} << 2"
  - input: "{1} <= ({1} | {2})"
    value: True
  - {input: "{1,}", accepts: false}
  - {input: "{1} < {2} < {3}", accepts: false}
  - {input: "{1.5}", accepts: false}
  - {input: "({1}", accepts: false}
