format: 1
name: types
tokens:
  ID: /[A-Za-z][A-Za-z0-9]*/
skip: '/[ \t\n]+/'
notation: ebnf
grammar: |
  type    -> product "->" type              => Fun($1, $3)
           | product
  product -> product "*" postfix            => Prod($1, $3)
           | postfix
  postfix -> postfix "?"                    => Opt($1)
           | postfix "[" "]"                => Array($1)
           | atom
  atom    -> ID                             => Name($1)
           | ID "<" args ">"                => Generic($1, $3)
           | "{" [fields] "}"               => Record($2 or [])
           | "(" type ")"                   => $2
  args    -> type { "," type }              => [$1] + [each for _, each in $2]
  fields  -> field { "," field }            => [$1] + [each for _, each in $2]
  field   -> ID ":" type                    => Field($1, $3)
submission:
  rejects: ParseError
  tokens: tokenize(text)
  token: (kind, text)
  end: ("END", "")
  tree: parse(tokens)
examples:
  - Int
  - input: A -> B -> C
    tree: Fun(Name("A"), Fun(Name("B"), Name("C")))
  - A * B -> C
  - Int?[]
  - Map<K, List<V>>
  - "{a: T, b: U}"
  - (A -> B)?
  - {input: A ->, accepts: false}
  - {input: List<>, accepts: false}
  - {input: "{a T}", accepts: false}
  - {input: A - B, accepts: false}
