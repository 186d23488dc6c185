"""How tokens reach the parser: a lexer object, a global, a stream, the student's own class."""

import pytest

from grader import UsageError
from tests.interfaces.sums import (
    GROUPS_RIGHT,
    NO_END_CHECK,
    assert_full_marks,
    assert_named,
    parser,
    refusal,
    spec,
)
from tests.sources import losing

PLACED = """
    rejects: ParseError
    token: (kind, text, position)
    end: ("END", "", position)
"""
OVER_A_LEXER = spec(
    PLACED
    + """
    adapter: |
      class Given:
          def __init__(self, tokens): self._unread = list(tokens)
          def peek(self): return self._unread[0]
          def next(self): return self._unread.pop(0)
      def read_all(lexer):
          while lexer.peek()[0] != "END":
              yield lexer.next()
          yield lexer.next()
    tokens: read_all(Lexer(text))
    tree: Parser(Given(tokens)).parse()
"""
)
CLASSES = """
    class Lexer:
        def __init__(self, text): self.tokens = list(scan(text))
        def peek(self): return self.tokens[0]
        def next(self): return self.tokens.pop(0)
    class Parser:
        def __init__(self, lexer): self.lexer = lexer
        def __getitem__(self, _): return self.lexer.peek()
        def pop(self, _): return self.lexer.next()
        def parse(self): return whole(self)
"""


def test_a_class_over_a_lexer_object(grade):
    assert_full_marks(grade(parser(CLASSES), OVER_A_LEXER))
    result = grade(parser(CLASSES, ("[0-9]+)", "[0-9])")), OVER_A_LEXER)
    assert_named(result, "token-boundary")
    assert losing(result) == {"tokens"}
    result = grade(parser(CLASSES, ("def peek", "def look")), OVER_A_LEXER)
    assert_named(result, "load-error", "no attribute 'peek'")
    assert "tree" not in losing(result)


GIVEN_GET_TOKEN = spec(
    PLACED
    + """
    adapter: |
      def start(tokens):
          unread = iter(tokens)
          def get_token():
              student.token = next(unread, student.token)
          student.token, student.get_token = None, get_token
          get_token()
          return student.main()
    tree: start(tokens)
"""
)
GLOBAL_TOKEN = """
    class Input:
        def __getitem__(self, _): return token
        def pop(self, _): return token, get_token()
    def main(): return whole(Input())
"""


def test_a_global_token_with_the_adapter_s_get_token(grade):
    source = parser(GLOBAL_TOKEN).replace("tokens.pop(0)[1]", "tokens.pop(0)[0][1]")
    assert_full_marks(grade(source, GIVEN_GET_TOKEN))
    assert_named(grade(source.replace(*NO_END_CHECK), GIVEN_GET_TOKEN), "trailing-input")


def test_a_lazy_stream(grade):
    lazy = spec(PLACED + "    tokens: scan(text)\n    tree: from_stream(iter(tokens))")
    stream = "def from_stream(tokens): return whole([next(tokens), *tokens])"
    assert_full_marks(grade(parser(stream), lazy))
    endless = ('    yield "END", "", len(text)', '    while True: yield "END", "", len(text)')
    result = grade(parser(stream, endless), lazy)
    assert "tokens" in losing(result) and "tree" not in losing(result)


OWN_CLASS = spec("""
    rejects: ParseError
    token: Token(kind=Kind[kind], text=text, line=line, column=column)
    end: Token(kind=Kind.END, text="", line=line, column=column)
    tokens: tokenize(text)
    tree: from_tokens(tokens)
""")
TOKEN_CLASS = r"""
    import enum
    Kind = enum.Enum("Kind", "NUM PLUS OPEN CLOSE END")
    class Token:
        def __init__(self, line, column, kind, text):
            self.line, self.column, self.kind, self.text, self.seen = line, column, kind, text, 0
    def tokenize(text):
        return [
            Token(text.count("\n", 0, at) + 1, at - text.rfind("\n", 0, at), Kind[kind], lexeme)
            for kind, lexeme, at in scan(text)
        ]
    def from_tokens(tokens):
        return whole([(each.kind.name, each.text, each.column) for each in tokens])
"""


def test_the_student_s_own_token_class(grade):
    assert_full_marks(grade(parser(TOKEN_CLASS), OWN_CLASS))
    result = grade(parser(TOKEN_CLASS, ("0, at) + 1", "0, at)")), OWN_CLASS)
    finding = assert_named(result, "other", "0 where 1 belongs, as the line of a Token")
    assert finding["expected"] == "[Token('END', '', 1, 1)]" and losing(result) == {"tokens"}
    assert_named(grade(parser(TOKEN_CLASS, GROUPS_RIGHT), OWN_CLASS), "associativity")


def test_a_token_class_that_lacks_an_attribute(grade):
    result = grade(parser(TOKEN_CLASS, ("self.line, self", "self.row, self")), OWN_CLASS)
    assert_named(result, "other", "Token without the attribute line")


def test_an_adapter_in_a_file_of_its_own(grade, write):
    write("glue.py", "def run(text):\n    return student.parse(text)\n")
    in_a_file = spec("rejects: ParseError\nadapter: glue.py\ntree: run(text)")
    assert_full_marks(grade(parser("def run(text): raise SystemExit"), in_a_file))
    assert_named(grade("class ParseError(Exception): pass", in_a_file), "load-error", "'parse'")


def test_an_adapter_that_fails_is_no_student_s_fault(grade):
    with pytest.raises(UsageError, match="adapter raises ZeroDivisionError"):
        grade(parser(), spec("adapter: x = 1 / 0\ntree: parse(text)"))


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("adapter: glue.py\ntree: f(text)", "there is no file"),
        ("adapter: ../glue.py\ntree: f(text)", "inside the spec's folder"),
        ("adapter: def f(\ntree: f(text)", "not valid Python"),
        ("tree: f(tokens)", "does not say how they look"),
        ("token: (kind, txt)\ntree: f(tokens)", "did you mean `text`"),
        ("token: Token(kind, text=text)\ntree: f(tokens)", "name all of these arguments"),
        ("token: T(a=kind)\nend: T(b=1)\ntree: f(tokens)", "`T` has the attributes a"),
        ("token: text\nend: EOF\ntree: f(tokens)", "does not say what `EOF` is"),
        ("token: T(kind, text)\nend: T(EOF, '')\ntree: f(tokens)", "what `EOF` is"),
        ("token: text[9]\ntree: f(tokens)", "IndexError"),
    ],
)
def test_a_bad_use_of_a_key(grade, keys, words):
    assert words in refusal(grade, spec(keys))
