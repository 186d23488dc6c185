format: 1
name: regex
notation: ebnf
tokens:
  CHAR: /[a-z0-9]/
grammar: |
  alt    -> concat "|" alt            => Alt($1, $3)
          | concat
  concat -> concat repeat             => Cat($1, $2)
          | repeat
  repeat -> repeat "*"                => Star($1)
          | repeat "+"                => Plus($1)
          | repeat "?"                => Opt($1)
          | atom
  atom   -> CHAR                      => Char($1)
          | "."                       => Dot()
          | "(" alt ")"               => $2
          | "[" item+ "]"             => CharSet($2)
          | "[" "^" item+ "]"         => NegSet($3)
  item   -> CHAR "-" CHAR             => Range($1, $3)
          | CHAR                      => Char($1)
submission:
  rejects: RegexError
  tree: parse(text)
examples:
  - a
  - {input: abc, tree: 'Cat(Cat(Char("a"), Char("b")), Char("c"))'}
  - a|b|c
  - ab*|c
  - (a|b)+c?
  - '[a-z0-9]*'
  - '[^ab].'
  - {input: '(ab', accepts: false}
  - {input: '*a', accepts: false}
  - {input: 'a|', accepts: false}
  - {input: '[]', accepts: false}
