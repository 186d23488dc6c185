format: 1
name: left-recursion

skip: /[ \t\n]+/
grammar: |
  E -> T
     | E + T    => node($2, $1, $3)
     | E - T    => node($2, $1, $3)
  T -> F
     | T * F    => node($2, $1, $3)
     | T / F    => node($2, $1, $3)
  F -> a | b | 0 | ... | 9

submission:
  file: parser.py
  rejects: ParseError
  adapter: adapter.py
  token: text
  tokens: peek_and_next(Lexer(text))
  tree: Parser(lexer_of(tokens)).parse()
  forbid: [eval, exec, ast, lark, ply, pyparsing]
  functions:
    E: [parse_E, parse_e, E]
    T: [parse_T, parse_t, T]
    F: [parse_F, parse_f, F]

examples:
  - input: 8 - 5 + 3
    tree: ("+", ("-", "8", "5"), "3")
  - input: a + b * 3
    tree: ("+", "a", ("*", "b", "3"))
  - input: 8 / 4 / 2
    tree: ("/", ("/", "8", "4"), "2")
  - {input: "12", tokens: ["1", "2"], accepts: false}

rubric:
  tokens: 15
  rejects bad characters: 5
  tree: 55
  rejects bad input: 25
  forbidden-tool: 50
