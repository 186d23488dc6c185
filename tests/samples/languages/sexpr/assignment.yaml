format: 1
name: sexpr
tokens:
  NUM: /[0-9]+/
  SYM: /[a-z+*<=-][a-z0-9+*<=-]*/
  STR: /"[^"\n]*"/
skip: ['/[ \t\n]+/', '/;[^\n]*/']
notation: ebnf
grammar: |
  datum -> NUM                         => Num(int($1))
         | SYM                         => Sym($1)
         | STR                         => Str($1[1:-1])
         | "'" datum                   => Quote($2)
         | "(" datum* ")"              => List($2)
         | "(" datum+ "." datum ")"    => Dotted($2, $4)
submission:
  rejects: ParseError
  tree: parse(text)
examples:
  - "42"
  - ()
  - (define (square x) (* x x))
  - "'(a b c)"
  - input: (a . b)
    tree: Dotted([Sym("a")], Sym("b"))
  - (1 2 . 3)
  - (print "hello world")
  - "(a ; first\n b)"
  - {input: (a b, accepts: false}
  - {input: (. a), accepts: false}
  - {input: (a . b c), accepts: false}
  - {input: '"open', accepts: false}
