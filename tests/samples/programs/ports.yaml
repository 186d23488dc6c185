# Four of the arithmetic samples, as edits of each language's solution: the old text, then the new.
ocaml:
  left-recursion: ["let left, tokens = parse_a tokens in", "let left, tokens = parse_s tokens in"]
  groups-left:
    - |-
      let left, tokens = parse_a tokens in
        match lookahead tokens with
        | (ADD | SUB) as sign ->
            let right, tokens = parse_s (match_token tokens sign) in
            ((if sign = ADD then Add (left, right) else Sub (left, right)), tokens)
    - |-
      more (parse_a tokens)
      and more (left, tokens) =
        match lookahead tokens with
        | (ADD | SUB) as sign ->
            let right, tokens = parse_a (match_token tokens sign) in
            more ((if sign = ADD then Add (left, right) else Sub (left, right)), tokens)
  no-end-check: ["ignore (match_token tokens END);", "ignore tokens;"]
  loop-in-lexer: ['raise (Parse_error "illegal character")', "from at"]
ruby:
  left-recursion: ["left = parse_a(tokens)", "left = parse_s(tokens)"]
  groups-left:
    - |-
      sign = lookahead(tokens)
        return left unless %i[ADD SUB].include?(sign)

        match_token(tokens, sign)
        [sign.capitalize, left, parse_s(tokens)]
    - |-
      while %i[ADD SUB].include?(sign = lookahead(tokens))
          match_token(tokens, sign)
          left = [sign.capitalize, left, parse_a(tokens)]
        end
        left
  no-end-check: ["match_token(tokens, :END)", ""]
  loop-in-lexer: ['raise ParseError, "illegal character #{text[at].inspect}"', "next"]
java:
  left-recursion: ["Tree left = parseA();", "Tree left = parseS();"]
  groups-left:
    - |-
      if (!sign.equals("+") && !sign.equals("-")) return left;
              matchToken(sign);
              return new Tree(sign.equals("+") ? "Add" : "Sub", left, parseS());
    - |-
      for (; sign.equals("+") || sign.equals("-"); sign = lookahead()) {
                  matchToken(sign);
                  left = new Tree(sign.equals("+") ? "Add" : "Sub", left, parseA());
              }
              return left;
  no-end-check: ["parser.matchToken(END);", ""]
  loop-in-lexer: ['throw new ParseError("illegal character at " + at);', "continue;"]
c:
  left-recursion: ["Tree *left = parse_A();", "Tree *left = parse_S();"]
  groups-left:
    - |-
      if (sign != '+' && sign != '-') return left;
          match_token(sign);
          return binary(sign == '+' ? Add : Sub, left, parse_S());
    - |-
      for (; sign == '+' || sign == '-'; sign = token) {
              match_token(sign);
              left = binary(sign == '+' ? Add : Sub, left, parse_A());
          }
          return left;
  no-end-check: ["match_token(END);", ""]
  loop-in-lexer: ['parse_error("illegal character");', "continue;"]
