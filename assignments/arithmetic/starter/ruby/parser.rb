# Arithmetic by recursive descent.
#
#   S -> A + S | A - S | A
#   A -> B * A | B
#   B -> NUM | ( S )
#
# A tree is [:Num, 7], or [:Add, left, right], [:Sub, left, right] or [:Mult, left, right].

# Raise this on bad input.
class ParseError < StandardError; end

# The tokens of the text, in any form that you like.
def tokenize(_text)
  raise NotImplementedError
end

# The tree of all of the tokens. Write parse_s, parse_a and parse_b for it.
def parse(_tokens)
  raise NotImplementedError
end

def evaluate(_tree)
  raise NotImplementedError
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
