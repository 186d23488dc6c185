format: 1
name: lox

tokens:
  NUMBER: /[0-9]+(?:\.[0-9]+)?/
  STRING: '/"[^"]*"/'
  NAME: /[A-Za-z_][A-Za-z0-9_]*/
skip: ['/[ \t\r\n]+/', '///[^\n]*/']

notation: ebnf
# An `else` goes with the nearest `if`.
ambiguity: longest

grammar: |
  program     -> { declaration }                             => Program($1)
  declaration -> "class" NAME [ parent ] "{" { function } "}" => Class($2, $3, $5)
               | "fun" function                              => $2
               | variable
               | statement
  parent      -> "<" NAME                                    => $2
  function    -> NAME "(" [ parameters ] ")" block           => Function($1, $3 or [], $5)
  parameters  -> NAME { "," NAME }                           => at_most_255($1, $2)
  variable    -> "var" NAME [ initializer ] ";"              => Var($2, $3)
  initializer -> "=" expression                              => $2

  statement   -> simple
               | "print" expression ";"                      => Print($2)
               | "return" [ expression ] ";"                 => Return($2)
               | "if" "(" expression ")" statement [ otherwise ] => If($3, $5, $6)
               | "while" "(" expression ")" statement        => While($3, $5)
               | "for" "(" setup [ expression ] ";" [ expression ] ")" statement
                                                             => For($3, $4, $6, $8)
               | block                                       => Block($1)
  simple      -> expression ";"                              => Expression($1)
  otherwise   -> "else" statement                            => $2
  setup       -> variable
               | simple
               | ";"                                         => None
  block       -> "{" { declaration } "}"                     => $2

  expression  -> NAME "=" expression                         => Assign($1, $3)
               | call "." NAME "=" expression                => Set($1, $3, $5)
               | disjunction
  disjunction -> disjunction "or" conjunction                => Logical($1, $2, $3)
               | conjunction
  conjunction -> conjunction "and" equality                  => Logical($1, $2, $3)
               | equality
  equality    -> equality ( "==" | "!=" ) comparison         => Binary($1, $2, $3)
               | comparison
  comparison  -> comparison ( "<" | "<=" | ">" | ">=" ) sum  => Binary($1, $2, $3)
               | sum
  sum         -> sum ( "+" | "-" ) product                   => Binary($1, $2, $3)
               | product
  product     -> product ( "*" | "/" ) unary                 => Binary($1, $2, $3)
               | unary
  unary       -> ( "!" | "-" ) unary                         => Unary($1, $2)
               | call
  call        -> call "(" [ arguments ] ")"                  => Call($1, $3 or [])
               | call "." NAME                               => Get($1, $3)
               | primary
  arguments   -> expression { "," expression }               => at_most_255($1, $2)
  primary     -> NUMBER                                      => Literal(float($1))
               | STRING                                      => Literal($1[1:-1])
               | "true"                                      => Literal(True)
               | "false"                                     => Literal(False)
               | "nil"                                       => Literal(None)
               | "this"                                      => This()
               | "super" "." NAME                            => Super($3)
               | NAME                                        => Variable($1)
               | "(" expression ")"                          => Grouping($2)

python: |
  def at_most_255(first, others):
      items = [first] + [item for _comma, item in others]
      return items if len(items) <= 255 else reject("a list has more than 255 items")

submission:
  file: parser.py
  rejects: ParseError
  token: Token(kind, text)
  end: Token("EOF", "")
  tokens: Scanner(text).scan_tokens()
  tree: Parser(tokens).parse()
  forbid: [lark, ply, sly, pyparsing, parsimonious]

examples:
  - input: print 1 + 2 * -x;
    tree: >-
      Program([Print(Binary(Literal(1.0), "+",
      Binary(Literal(2.0), "*", Unary("-", Variable("x")))))])
  - input: if (a) if (b) c; else d;
    tree: >-
      Program([If(Variable("a"),
      If(Variable("b"), Expression(Variable("c")), Expression(Variable("d"))), None)])
  - input: a = b.c = d;
    tree: Program([Expression(Assign("a", Set(Variable("b"), "c", Variable("d"))))])
  - input: for (;;) {}
    tree: Program([For(None, None, None, Block([]))])
  - input: 1.e .5 orchid!==//"
    tokens: ["1", ".", "e", ".", "5", "orchid", "!=", "="]
    accepts: false
  - |
    // A stack of plates.
    class Stack < List {
      init(first, second) { super.init(); this.push(first).push(second); }
      top() { if (this.size <= 0 or !this.ready) return; return this.at(this.size - 1); }
    }
    fun count(n) { for (var i = 0; i < n and i != 7; i = i + 1.5) print i / 2; } // halves
    var note = "two
    lines // and no comment\";
  - if (a) while (b) if (c) d; else e; else f;
  - {input: (a) = 1;, accepts: false}
  - {input: a + b = 1;, accepts: false}
  - {input: -a.b = 1;, accepts: false}
  - {input: f() = 1;, accepts: false}
  - {input: this = 1;, accepts: false}
  - {input: super.a = 1;, accepts: false}
  - {input: if (a) var b;, accepts: false}
  - {input: "while (a) fun f() {}", accepts: false}
  - {input: "for (;;) class A {}", accepts: false}
  - {input: "for ({};;) a;", accepts: false}
  - {input: /* a */, accepts: false}
  - {input: é;, accepts: false}
  - {input: 1٢;, accepts: false}
  # 255 arguments and parameters, then 256 of each.
  - input: f(a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,
      a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,
      a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,
      a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,
      a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,
      a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,
      a,a,a,a,a,a,a,a,a,a,a,a,a,a,a);
    accepts: true
  - input: fun f(a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,
      a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,
      a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,
      a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,
      a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,
      a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,
      a,a,a,a,a,a,a,a,a,a,a,a,a,a,a) {}
    accepts: true
  - input: f(a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,
      a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,
      a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,
      a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,
      a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,
      a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,
      a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a);
    accepts: false
  - input: fun f(a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,
      a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,
      a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,
      a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,
      a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,
      a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,
      a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a) {}
    accepts: false

rubric:
  tokens: 20
  rejects bad characters: 5
  tree: 50
  rejects bad input: 25
