# Arithmetic by recursive descent.
#
#   S -> A + S | A - S | A
#   A -> B * A | B
#   B -> NUM | ( S )
#
# A tree is [:Num, 7], or [:Add, left, right], [:Sub, left, right] or [:Mult, left, right].

# Raise this on bad input.
class ParseError < StandardError; end

SYMBOLS = { "+" => :ADD, "-" => :SUB, "*" => :MULT, "(" => :LPAREN, ")" => :RPAREN }.freeze

def tokenize(text)
  tokens = []
  at = 0
  while at < text.length
    if (digits = text[at..][/\A[0-9]+/])
      tokens << [:NUM, digits]
      at += digits.length
    elsif SYMBOLS.key?(text[at])
      tokens << [SYMBOLS[text[at]], text[at]]
      at += 1
    elsif " \t\n".include?(text[at])
      at += 1
    else
      raise ParseError, "illegal character #{text[at].inspect}"
    end
  end
  tokens << [:END, ""]
end

def lookahead(tokens)
  tokens.first.first
end

def match_token(tokens, kind)
  raise ParseError, "expected #{kind}, found #{lookahead(tokens)}" if lookahead(tokens) != kind

  tokens.shift.last
end

def parse_s(tokens)
  left = parse_a(tokens)
  sign = lookahead(tokens)
  return left unless %i[ADD SUB].include?(sign)

  match_token(tokens, sign)
  [sign.capitalize, left, parse_s(tokens)]
end

def parse_a(tokens)
  left = parse_b(tokens)
  return left unless lookahead(tokens) == :MULT

  match_token(tokens, :MULT)
  [:Mult, left, parse_a(tokens)]
end

def parse_b(tokens)
  return [:Num, match_token(tokens, :NUM).to_i] if lookahead(tokens) == :NUM

  match_token(tokens, :LPAREN)
  tree = parse_s(tokens)
  match_token(tokens, :RPAREN)
  tree
end

def parse(tokens)
  tree = parse_s(tokens)
  match_token(tokens, :END)
  tree
end

def evaluate(tree)
  label, left, right = tree
  case label
  when :Num then left
  when :Add then evaluate(left) + evaluate(right)
  when :Sub then evaluate(left) - evaluate(right)
  when :Mult then evaluate(left) * evaluate(right)
  end
end

# The driver, which talks to rdgrade. Leave it as it is.

module Driver
  def self.show(tree)
    tree.is_a?(Array) ? "(#{tree.map { |part| show(part) }.join(' ')})" : tree.to_s
  end

  def self.read_tree(words)
    label = words.shift.to_sym
    label == :Num ? [label, words.shift.to_i] : [label, read_tree(words), read_tree(words)]
  end

  def self.reply(request)
    stage, _, escaped = request.chomp.partition(" ")
    text = escaped.gsub(/\\./, "\\n" => "\n", "\\r" => "\r", "\\\\" => "\\")
    answer = stage == "tree" ? parse(tokenize(text)) : evaluate(read_tree(text.scan(/\w+/)))
    "@ok #{show(answer)}"
  rescue ParseError => e
    "@error #{e.message}"
  rescue StandardError, NotImplementedError, SystemStackError => e
    "@crash #{e.class}: #{e.message.lines.first&.chomp}\t#{e.backtrace.first(9).join(' ')}"
  end
end

if $PROGRAM_NAME == __FILE__
  $stdin.each_line do |request|
    puts "\n#{Driver.reply(request)}"
    $stdout.flush
  end
end
