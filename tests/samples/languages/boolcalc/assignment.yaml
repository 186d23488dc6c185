format: 1
name: boolcalc
skip: '/[ \t\n]+/'
grammar: |
  cond -> imp "?" cond ":" cond    => Cond($1, $3, $5)
        | imp
  imp  -> disj "=>" imp            => Implies($1, $3)
        | disj
  disj -> disj or conj             => Or($1, $3)
        | conj
  conj -> conj and neg             => And($1, $3)
        | neg
  neg  -> not neg                  => Not($2)
        | atom
  atom -> true                     => Lit(True)
        | false                    => Lit(False)
        | "(" cond ")"             => $2
evaluate:
  Lit(b): b
  Not(a): not a
  And(a, b): a and b
  Or(a, b): a or b
  Implies(a, b): (not a) or b
  Cond(c, a, b): a if c else b
submission:
  rejects: ParseError
  tree: parse(text)
  value: evaluate(tree)
examples:
  - "true"
  - not not false
  - true or false and false
  - input: false => false => false
    value: True
  - "true ? false : true"
  - "false ? true : true ? false : true"
  - not (true and false)
  - {input: true and, accepts: false}
  - {input: "true ? false", accepts: false}
  - {input: (true, accepts: false}
  - {input: maybe, accepts: false}
