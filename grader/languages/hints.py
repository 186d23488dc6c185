"""What a few failing cases say of the patch that is needed. It knows no language."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from grader.languages.outcomes import Outcome
from grader.languages.patch import Symptom
from reference.grammar import Grammar
from reference.oracle import Oracle

END = ""
"""The symbol for the end of the input."""


@dataclass(frozen=True)
class Hints:
    oracle: Oracle
    text: str
    """The smallest failing input."""
    is_good_input: bool
    outcome: Outcome
    symptom: Symptom
    rule: str
    """The one that is blamed, if any."""
    leaks: bool
    """Whether one call leaves state for the next."""
    is_lexical: bool
    ends_too_soon: bool
    symbols: Mapping[str, float]
    """How much each token has to do with the failures, the most first."""
    literals: Mapping[str, float]
    """The same by text, for the tokens that have only one."""
    characters: Mapping[str, float]
    """Those of `text`, by how seldom a passing input has them."""
    labels: Sequence[str]
    """Those of the right answer that the student's lacks."""
    limits: Sequence[str]
    """The numbers that the spec compares something with, such as the most items in a list."""

    @property
    def grammar(self) -> Grammar:
        return self.oracle.grammar

    def is_for_its_rule(self, function: str) -> bool:
        """Students name a function after its rule, in full or in short."""
        rule = self.rule.lower().replace("_", "").replace("-", "")
        name = re.sub(r"^_*(parse|read)?|_", "", function.lower())
        return name == rule or (
            min(len(name), len(rule)) > 2 and (name.startswith(rule) or rule.startswith(name))
        )
