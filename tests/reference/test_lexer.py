import pytest

from reference.errors import LexError
from reference.grammar import TokenRule
from reference.lexer import Lexer
from tests.grammars import oracle


def symbols(text, grammar="S -> if | < | <=", **tokens):
    return [token.symbol for token in oracle(grammar, **tokens).tokenize(text)]


def test_the_longest_match_wins():
    assert symbols("<=< iffy", ID="/[a-z]+/") == ['"<="', '"<"', "ID"]


def test_on_a_tie_a_literal_beats_a_pattern_and_an_earlier_pattern_a_later():
    assert symbols("if ab", ID="/[a-z]+/", HEX="/[a-f]+/") == ['"if"', "ID"]


def test_the_longest_alternative_of_one_pattern_wins():
    assert symbols("1.5", NUM=r"/[0-9]+|[0-9]+\.[0-9]+/") == ["NUM"]


def test_a_comment_is_longer_than_the_token_it_starts_with():
    lexer = Lexer([TokenRule("", "/")], [TokenRule("", r"//.*|\s", is_pattern=True)])
    assert [token.position for token in lexer.tokenize("/ // x\n/")] == [0, 7]


def test_an_illegal_character_is_located():
    with pytest.raises(LexError) as caught:
        symbols("if @")
    assert (caught.value.position, caught.value.found) == (3, "@")
