format: 1
name: query
tokens:
  ID: /[a-z_][a-z0-9_]*/
  NUM: /[0-9]+/
  STR: /'[^']*'/
skip: '/[ \t\n]+/'
grammar: |
  <query>    ::= select <columns> from ID <where> <ordering> <limit>  => Select($2, $4, $5, $6, $7)
  <columns>  ::= "*"                       => All()
               | <names>                   => Columns($1)
  <names>    ::= ID <names-tail>           => [$1] + $2
  <names-tail> ::= "," ID <names-tail>     => [$2] + $3
               | ε                         => []
  <where>    ::= "where" <cond>            => $2
               | ε
  <ordering> ::= "order" "by" <names>      => $3
               | ε                         => []
  <limit>    ::= "limit" NUM               => int($2)
               | ε
  <cond>     ::= <cond> "or" <conj>        => Or($1, $3)
               | <conj>
  <conj>     ::= <conj> "and" <neg>        => And($1, $3)
               | <neg>
  <neg>      ::= "not" <neg>               => Not($2)
               | "(" <cond> ")"            => $2
               | <operand> <op> <operand>  => Compare($2, $1, $3)
  <op>       ::= "=" | "<>" | "<" | "<=" | ">" | ">="
  <operand>  ::= ID                        => Col($1)
               | NUM                       => Num(int($1))
               | STR                       => Str($1[1:-1])
submission:
  rejects: QueryError
  token: (kind, text)
  end: ("EOF", "")
  tokens: tokenize(text)
  tree: Parser(tokens).parse()
examples:
  - select * from t
  - select name, age from people
  - select a from t where a >= 10 and b <> 'x y'
  - select a from t where not a = 1 or b < 2 and c > 3
  - select a from t where (a = 1 or b <= 2) and c = ''
  - select a from t order by a, b limit 5
  - select selected from orders
  - {input: select from t, accepts: false}
  - {input: 'select a, from t', accepts: false}
  - {input: select a from t where, accepts: false}
  - {input: select a from t where a = 'open, accepts: false}
  - {input: select a from t limit 1 where a = 1, accepts: false}
