format: 1
name: parse-trees

tokens:
  id: /[A-Za-z]+/
skip: /[ \t\n]+/

grammar: |
  <expr>   ::= <term>               => Term_as_Expr($1)
             | <term> + <expr>      => Plus_Expr($1, $3)
             | <term> - <expr>      => Minus_Expr($1, $3)
  <term>   ::= <factor>             => Factor_as_Term($1)
             | <factor> * <term>    => Mult_Term($1, $3)
             | <factor> / <term>    => Div_Term($1, $3)
  <factor> ::= <id>                 => Id_as_Factor($1)
             | ( <expr> )           => Parenthesized_Expr_as_Factor($2)

submission:
  file: parser.py
  rejects: ParseError
  # The parser gets a list, or the student's own lazy stream if they define `stream`.
  adapter: |
    def list_or_stream(tokens):
        return student.stream(iter(tokens)) if hasattr(student, "stream") else list(tokens)

    def tree_and_rest(result):
        is_pair = isinstance(result, (tuple, list)) and len(result) == 2
        if is_pair and hasattr(result[1], "__iter__"):
            return result[0], list(result[1])
        return result
  token: text
  tokens: tokenize(text)
  tree: parse(list_or_stream(tokens))
  rules:
    expr: tree_and_rest(expr(list_or_stream(tokens)))
    term: tree_and_rest(term(list_or_stream(tokens)))
    factor: tree_and_rest(factor(list_or_stream(tokens)))
  forbid: [eval, exec, ast, lark, ply, pyparsing]

examples:
  - input: ( a + b ) * c - d
    tree: >-
      Minus_Expr(Mult_Term(Parenthesized_Expr_as_Factor(Plus_Expr(
      Factor_as_Term(Id_as_Factor("a")), Term_as_Expr(Factor_as_Term(Id_as_Factor("b"))))),
      Factor_as_Term(Id_as_Factor("c"))), Term_as_Expr(Factor_as_Term(Id_as_Factor("d"))))
  - {input: ( a + b * c - d, accepts: false}
  - {input: a + b ) * c - d (, accepts: false}

rubric:
  tokens: 10
  rejects bad characters: 5
  rule expr: 10
  rule term: 10
  rule factor: 10
  tree: 30
  rejects bad input: 25
