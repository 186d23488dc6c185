"""The skills of an interpreter, and the ideas of meaning that its test programs rest on."""

from grader.suite.skills.skill_map import EXPRESSIONS, RUN_TIME_ERRORS

ASSIGNMENT, SCOPE, BRANCHES, LOOPS = "assignment", "scope", "if", "while"
CALLS, CLOSURES, SHORT_CIRCUIT = "calls", "closures", "short-circuit"

SKILLS = {
    EXPRESSIONS: "values and operators",
    ASSIGNMENT: "variables and assignment",
    SCOPE: "scope",
    BRANCHES: "`if`",
    LOOPS: "loops",
    CALLS: "calls",
    CLOSURES: "closures",
    SHORT_CIRCUIT: "short circuit",
    RUN_TIME_ERRORS: "run-time errors",
}

IDEAS = {
    "order": (EXPRESSIONS, "In which order do the parts take effect, and how often?"),
    "reading": (ASSIGNMENT, "Does each variable give the value that it was given last?"),
    "again": (ASSIGNMENT, "What must happen when a name is declared twice?"),
    "unknown": (ASSIGNMENT, "What must happen when a name is not declared?"),
    "shadow": (SCOPE, "What becomes of a scope's own variables when it ends?"),
    "outer": (SCOPE, "In which scopes is a name looked for, and in which order?"),
    "changes-outer": (SCOPE, "Which variable does an assignment in an inner scope change?"),
    "branch": (BRANCHES, "Which values count as true, and does only one branch run?"),
    "turns": (LOOPS, "When does a loop test its condition, and how often?"),
    "arguments": (CALLS, "Where is each argument evaluated, and where is its value kept?"),
    "several": (CALLS, "In which order are arguments evaluated, and which parameter gets each?"),
    "locals": (CALLS, "Does each call have parameters and variables of its own?"),
    "return": (CALLS, "What does a function give back, and when does it stop?"),
    "recursion": (CALLS, "Can a function find itself, and has each call variables of its own?"),
    "arity": (CALLS, "What must happen when a call does not fit what is called?"),
    "free": (CLOSURES, "Where does a function look for a name that is not its own?"),
    "escape": (CLOSURES, "Which variables does a function keep when it is passed on?"),
    "lazy": (SHORT_CIRCUIT, "Is an operand evaluated where the other has settled the answer?"),
}
"""Each with its skill, and the question that a finding asks."""
