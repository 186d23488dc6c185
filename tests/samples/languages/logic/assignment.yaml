format: 1
name: logic
notation: ebnf
tokens:
  ID: /[a-z][a-z0-9]*/
skip: '/[ \t\n]+/'
grammar: |
  formula -> ("forall" | "exists") ID "." formula
           | iff
  iff     -> implies [ "<->" implies ]
  implies -> disj [ "->" implies ]
  disj    -> conj { "or" conj }
  conj    -> neg { "and" neg }
  neg     -> "not" neg
           | atom
  atom    -> "true"
           | "false"
           | ID [ "(" ID { "," ID } ")" ]
           | "(" formula ")"
submission:
  rejects: ParseError
  accepts: recognise(text)
examples:
  - p
  - p and q or not r
  - p -> q -> r
  - (p <-> q) <-> true
  - forall x . exists y . loves(x, y)
  - notable or android
  - {input: p <-> q <-> r, accepts: false}
  - {input: p and, accepts: false}
  - {input: (p or q, accepts: false}
  - {input: forall . p, accepts: false}
  - {input: p & q, accepts: false}
