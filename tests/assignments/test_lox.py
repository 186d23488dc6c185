import pytest

from grader.spec.loading import load_assignment

LOX = load_assignment("lox").oracle


def grouped(node):
    """An expression with every group in brackets."""
    if not isinstance(node, tuple | list):
        return node
    parts = list(map(grouped, node if isinstance(node, list) else node.children))
    return parts[0] if len(parts) == 1 else f"({' '.join(parts)})"


@pytest.mark.parametrize(
    ("text", "groups"),
    [
        (
            "a = b or c and d == e < f + g * -h(i)",
            "(a (b or (c and (d == (e < (f + (g * (- (h i)))))))))",
        ),
        ("!a.b / c - d >= e != f and g or h", "(((((((! (a b)) / c) - d) >= e) != f) and g) or h)"),
        ("a - b - c", "((a - b) - c)"),
        ("a < b < c", "((a < b) < c)"),
        ("a = b = c", "(a (b c))"),
        ("a(b).c = d", "((a b) c d)"),
    ],
)
def test_precedence_and_grouping(text, groups):
    assert grouped(LOX.parse(text + ";")) == groups


def test_else_goes_with_the_nearest_if_through_a_loop():
    assert str(LOX.parse("if (a) while (b) if (c) {} else return;")) == (
        "Program([If(Variable(a), While(Variable(b), If(Variable(c), Block([]), Return(None))), "
        "None)])"
    )


@pytest.mark.parametrize("text", ["", "// only this", "return this;", "class A < A {}", "1.a;"])
def test_only_syntax_is_judged(text):
    assert LOX.accepts(text)


@pytest.mark.parametrize("shape", ["f({});", "fun f({}) {{}}", "class A {{ f({}) {{}} }}"])
def test_a_list_has_at_most_255_items(shape):
    accepted = [LOX.accepts(shape.format(",".join("a" * count))) for count in (255, 256)]
    assert accepted == [True, False]


@pytest.mark.parametrize(
    ("target", "valid"),
    [("a", True), ("(a).b", True), ("super.a.b", True), ("(a)", False), ("a or b", False)],
)
def test_assignment_targets(target, valid):
    assert LOX.accepts(f"{target} = 1;") == valid
