"""A keyword that is read as any other name."""

from grader.diagnosis.evidence import Diagnosis, Evidence


def keyword_as_a_name(evidence: Evidence) -> Diagnosis | None:
    speller, lexemes = evidence.speller, evidence.lexemes
    for index, token in enumerate(evidence.tokens if evidence.accepted else ()):
        if token.symbol in speller.patterns or not token.symbol or not token.text.isalpha():
            continue
        if not evidence.good and token.position != evidence.error_position:
            continue
        for symbol in (
            each for each in speller.patterns if speller.is_lexeme(token.text + "z", each)
        ):
            name = speller.plain[symbol][0]
            renamed = speller.join([*lexemes[:index], name, *lexemes[index + 1 :]])
            if evidence.would_be_right_for(renamed, (name, token.text)):
                return Diagnosis(
                    "keyword-as-name",
                    f"{token.text!r} is a keyword, but your code treats it as any other {symbol}.",
                    "Once you have read a whole word, look for it among all the keywords.",
                    token.position,
                    "this is a keyword",
                    cause="keyword",
                )
    return None
