format: 1
name: weave
notation: ebnf
tokens:
  STR: /'[a-z]*'/
  DIGIT: /[0-9]/
skip: '/[ \t\n]+/'
grammar: |
  wrap   -> cut "->" wrap                      => Wrap($1, $3)
          | cut
  cut    -> cut "-" seq                        => Cut($1, $3)
          | seq
  seq    -> seq unary                          => Cat($1, $2)
          | unary
  unary  -> "~" unary                          => Rev($2)
          | suffix
  suffix -> suffix "!"                         => Upper($1)
          | suffix "!!"                        => Twice($1)
          | suffix "@" DIGIT                   => Drop($1, int($3))
          | atom
  atom   -> STR                                => Str($1[1:-1])
          | "(" wrap ")"                       => $2
          | "max" "[" wrap { "," wrap } "]"    => Max([$3] + [w for _, w in $4])
evaluate:
  Str(s): s
  Wrap(a, b): a + b + a
  Cut(a, b): a.replace(b, "", 1)
  Cat(a, b): a + b
  Rev(a): a[::-1]
  Upper(a): a.upper()
  Twice(a): a + a
  Drop(a, n): a[n:]
  Max(items): max(items)
submission:
  rejects: WeaveError
  value: calculate(text)
examples:
  - input: "'ab' 'cd'"
    value: "'abcd'"
  - input: "'a' -> 'b' -> 'c'"
    value: "'abcba'"
  - "'banana' - 'an' - 'a'"
  - "~'ab' 'c'!"
  - "('ab' 'c')!!"
  - "~'hello'@2"
  - "max['pear', 'fig', 'plum']"
  - {input: "'abc", accepts: false}
  - {input: "'a' -", accepts: false}
  - {input: "max[]", accepts: false}
  - {input: "'a')", accepts: false}
  - {input: "'a' + 'b'", accepts: false}
