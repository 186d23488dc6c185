"""The features of a program that is run: its constructs, and the ideas that it shows."""

from grader.suite.answer_key import Reading
from grader.suite.semantic.grown import Grown
from grader.suite.semantic.ideas import IDEAS
from grader.suite.skills.constructs import Constructs
from grader.suite.skills.skill_map import BASIC, DETAIL, EXPRESSIONS, MUST_FAIL, Feature
from reference.analysis.first_follow import Analysis
from reference.grammar import Production, Role
from reference.trees import ParseTree


class RunFeatures:
    def __init__(self, grown: Grown, constructs: Constructs) -> None:
        self.grown, grammar = grown, constructs.grammar
        written = grammar.as_written
        skills = dict(grown.skills)
        # What a construct's brackets hold, such as its `else`, is a part of it.
        own = Constructs(Analysis(written), 0)
        for production, skill in grown.skills.items():
            skills = dict.fromkeys(own.with_brackets(production), skill) | skills
        numbers = {each: number for number, each in enumerate(written.productions)}
        self.by_production: dict[Production, Feature] = {}
        for each in filter(constructs.is_part, grammar.productions):
            if each.role is not Role.LEVEL and (number := numbers.get(each.as_written)) is not None:
                skill = skills.get(each.as_written, EXPRESSIONS)
                self.by_production[each] = Feature(f"runs {number}", BASIC, skill, f"runs {number}")

    def of_constructs(self, tree: ParseTree) -> list[Feature]:
        found = (self.by_production.get(each.production) for each in tree.walk())
        return list(dict.fromkeys(filter(None, found)))

    def of_ideas(self, text: str, reading: Reading, fails: bool) -> list[Feature]:
        tree, uses = reading.parse_tree, self.grown.name_uses
        assert tree and uses
        ideas = dict.fromkeys(
            [*uses.ideas(tree, reading.tokens or []), *self.grown.steady.get(text, ())]
        )
        features = [Feature(f"shows {e}", DETAIL, IDEAS[e][0], IDEAS[e][0]) for e in ideas]

        return features + [MUST_FAIL] * fails
