format: 1
name: json

tokens:
  STRING: '/"(?:[^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*"/'
  NUMBER: /-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?/
skip: /[ \t\n\r]+/

grammar: |
  value    -> object
            | array
            | STRING               => string($1)
            | NUMBER               => number($1)
            | true                 => True
            | false                => False
            | null                 => None
  object   -> { }                  => {}
            | { members }          => dict($2)
  members  -> member               => [$1]
            | members , member     => $1 + [$3]
  member   -> STRING : value       => (string($1), $3)
  array    -> [ ]                  => []
            | [ elements ]         => $2
  elements -> value                => [$1]
            | elements , value     => $1 + [$3]

python: |
  import re

  def string(lexeme):
      def unescape(escape):
          code = escape[1]
          named = dict(zip("bfnrt", "\b\f\n\r\t"))
          return chr(int(code[1:], 16)) if code[0] == "u" else named.get(code, code)

      text = re.sub(r"\\(u....|.)", unescape, lexeme[1:-1])
      # A trip through UTF-16 joins each surrogate pair into one character.
      return text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "surrogatepass")

  def number(lexeme):
      return float(lexeme) if set(lexeme) & set(".eE") else int(lexeme)

numbers: typed

submission:
  file: parser.py
  rejects: ParseError
  value: parse(text)
  forbid: [json, eval, exec, ast, yaml, simplejson, orjson, ujson, lark, ply, pyparsing]

examples:
  - input: '{"name": "rdgrade", "tags": [1, 2.5, true, null]}'
    value: {name: rdgrade, tags: [1, 2.5, true, null]}
  - input: '{"a": 1, "a": 2}'
    value: {a: 2}
  - input: '"\u00e9\ud83d\ude00"'
    value: é😀
  - input: '"\\n\\u0041"'
    value: \n\u0041
  - '["\ud800\udc00", "\udbff\udfff", "\ud7ff\udc00", "\ud800\ue000"]'
  - '["\ud800", "\udc00\ud800", "\ud800\u0041", "\ud800\n", "\ud800\ud800\udc00"]'
  - '["\udc00\udc00", "\ud800\udbff", "\ud800--dc00"]'
  - "[-0, -0.0]"
  - {input: NaN, accepts: false}
  - {input: Infinity, accepts: false}
  - {input: -Infinity, accepts: false}
  - {input: "[1,]", accepts: false}
  - {input: "{'a': 1}", accepts: false}
  - {input: "[1,\f2]", accepts: false}
  - {input: "\u00a01", accepts: false}
  - {input: "1٢", accepts: false}

rubric:
  value: 60
  rejects bad input: 40
