format: 1
name: minifun
tokens:
  INT: /[0-9]+/
  NAME: /[a-z]+/
skip: '/[ \t\n]+/'
grammar: |
  expr  -> "fun" NAME "->" expr              => Fun($2, $4)
         | "let" NAME "=" expr "in" expr     => Let($2, $4, $6)
         | eq
  eq    -> cons "==" cons                    => Eq($1, $3)
         | cons
  cons  -> diff "::" cons                    => Cons($1, $3)
         | diff
  diff  -> diff "-" app                      => Sub($1, $3)
         | app
  app   -> app field                         => App($1, $2)
         | field
  field -> field "." NAME                    => Field($1, $3)
         | atom
  atom  -> INT                               => Int(int($1))
         | NAME                              => Var($1)
         | "(" expr ")"                      => $2
         | "[" "]"                           => List([])
         | "[" items "]"                     => List($2)
  items -> expr                              => [$1]
         | expr ";" items                    => [$1] + $3
submission:
  rejects: SyntaxError
  tree: parse(text)
examples:
  - input: f x y
    tree: App(App(Var("f"), Var("x")), Var("y"))
  - fun x -> x - 1
  - let id = fun x -> x in id 42
  - "1 :: 2 :: []"
  - "[a; b c; d.head]"
  - f (g x) == y
  - {input: a == b == c, accepts: false}
  - {input: let x = 1, accepts: false}
  - {input: fun 1 -> x, accepts: false}
  - {input: "[1; 2", accepts: false}
