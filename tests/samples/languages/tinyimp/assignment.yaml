format: 1
name: tinyimp
notation: ebnf
tokens:
  NUM: /[0-9]+/
  ID: /[a-z][a-z0-9_]*/
skip: '/[ \t\n]+/'
grammar: |
  block   -> stmt { ";" stmt }                           => Block([$1] + [s for _, s in $2])
  stmt    -> ID ":=" expr                                => Assign($1, $3)
           | "print" exprs                               => Print($2)
           | "while" expr "do" block "end"               => While($2, $4)
           | "if" expr "then" block "end"                => If($2, $4, None)
           | "if" expr "then" block "else" block "end"   => If($2, $4, $6)
  exprs   -> expr { "," expr }                           => [$1] + [e for _, e in $2]
  expr    -> expr "or" neg                               => Bin("or", $1, $3)
           | neg
  neg     -> "not" neg                                   => Not($2)
           | cmp
  cmp     -> sum ("<" | "<=" | "=" | "<>") sum           => Bin($2, $1, $3)
           | sum
  sum     -> sum ("+" | "-") postfix                     => Bin($2, $1, $3)
           | postfix
  postfix -> postfix "[" expr "]"                        => Index($1, $3)
           | atom
  atom    -> NUM                                         => Num(int($1))
           | ID                                          => Var($1)
           | "(" expr ")"                                => $2
submission:
  rejects: ParseError
  tree: Parser(text).parse()
examples:
  - input: x := 1
    tree: Block([Assign("x", Num(1))])
  - x := 10 - 3 - 2; print x, x + 1
  - while i < n do i := i + 1 end
  - if not a = b or c then print 1 else print 2 end
  - print grid[i][j + 1]
  - done := (a <= b) <> c
  - {input: x = 1, accepts: false}
  - {input: print a < b < c, accepts: false}
  - {input: if x then print 1, accepts: false}
  - {input: x := 1;, accepts: false}
  - {input: end := 3, accepts: false}
