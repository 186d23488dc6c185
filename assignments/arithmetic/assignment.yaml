format: 1
name: arithmetic

tokens:
  NUM: /[0-9]+/
  ADD: "+"
  SUB: "-"
  MULT: "*"
  LPAREN: "("
  RPAREN: ")"
skip: /[ \t\n]+/

grammar: |
  S -> A + S    => Add($1, $3)
     | A - S    => Sub($1, $3)
     | A
  A -> B * A    => Mult($1, $3)
     | B
  B -> NUM      => Num(int($1))
     | ( S )    => $2

evaluate:
  Num(n): n
  Add(a, b): a + b
  Sub(a, b): a - b
  Mult(a, b): a * b

submission:
  file: parser.py
  rejects: ParseError
  token: (kind, text)
  end: ("END", "")
  tokens: tokenize(text)
  tree: parse(tokens)
  value: evaluate(tree)
  helpers:
    lookahead: lookahead(tokens)
    match_token: match_token(tokens, kind)
  rules:
    S: parse_S(tokens)
    A: parse_A(tokens)
    B: parse_B(tokens)
  forbid: [eval, exec, ast, lark, ply, pyparsing, sly]

# The same assignment in other languages. The file that is handed in chooses one.
programs:
  protocol: lines
  prints: [tree, value]
  languages:
    ocaml:
      file: parser.ml
      build: ocamlopt -g -o parser parser.ml
      run: ./parser
    ruby:
      file: parser.rb
      build: ruby -c parser.rb
      run: ruby parser.rb
    java:
      file: Parser.java
      build: javac Parser.java
      run: java Parser
    c:
      file: parser.c
      build: cc -fwrapv -o parser parser.c
      run: ./parser
  rubric:
    tree: 55
    rejects bad input: 30
    value: 15

examples:
  - input: 1*2*3-4*5*6
    value: -114
  - input: 1+2+3*4*5+6
    value: 69
  - input: 1+(2+3)*4*5+6
    value: 107
  - input: 100 *      (10 + 20)
    tree: Mult(Num(100), Add(Num(10), Num(20)))
    value: 3000
  - input: 8 - 5 - 2
    tree: Sub(Num(8), Sub(Num(5), Num(2)))
    value: 5
  - input: (2^5)*2
    accepts: false
  - input: 1++12
    tokens: ["1", "+", "+", "12"]
    accepts: false

rubric:
  tokens: 15
  rejects bad characters: 5
  lookahead: 3
  match_token: 3
  rule S: 4
  rule A: 4
  rule B: 4
  tree: 27
  rejects bad input: 20
  value: 15
