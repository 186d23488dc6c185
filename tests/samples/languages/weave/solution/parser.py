"""Weave, a string calculator. Values are computed while parsing; there is no tree."""

import re
from collections import deque

TOKEN = re.compile(r"'[a-z]*'|max|->|!!|[-!~@,()\[\]0-9]")


class WeaveError(Exception):
    pass


def lex(text):
    queue = deque()
    text = text.lstrip(" \t\n")
    while text:
        found = TOKEN.match(text)
        if found is None:
            raise WeaveError(f"cannot read {text[0]!r}")
        queue.append(found.group())
        text = text[found.end() :].lstrip(" \t\n")
    return queue


def peek(queue):
    return queue[0] if queue else "<end>"


def require(queue, token):
    if peek(queue) != token:
        raise WeaveError(f"wanted {token}, saw {peek(queue)}")
    queue.popleft()


def calculate(text):
    queue = lex(text)
    result = wrap(queue)
    if queue:
        raise WeaveError(f"extra input at {queue[0]}")
    return result


def wrap(queue):
    outer = cut(queue)
    if peek(queue) == "->":
        queue.popleft()
        return outer + wrap(queue) + outer
    return outer


def cut(queue):
    value = sequence(queue)
    while peek(queue) == "-":
        queue.popleft()
        value = value.replace(sequence(queue), "", 1)
    return value


def sequence(queue):
    value = unary(queue)
    while peek(queue) in ("~", "(", "max") or peek(queue).startswith("'"):
        value += unary(queue)
    return value


def unary(queue):
    if peek(queue) == "~":
        queue.popleft()
        return unary(queue)[::-1]
    return suffix(queue)


def suffix(queue):
    value = atom(queue)
    while peek(queue) in ("!", "!!", "@"):
        op = queue.popleft()
        if op == "!":
            value = value.upper()
        elif op == "!!":
            value = value * 2
        elif peek(queue).isdigit():
            value = value[int(queue.popleft()) :]
        else:
            raise WeaveError("@ needs a digit")
    return value


def atom(queue):
    token = peek(queue)
    if token.startswith("'"):
        return queue.popleft()[1:-1]
    if token == "(":
        queue.popleft()
        value = wrap(queue)
        require(queue, ")")
        return value
    if token == "max":
        queue.popleft()
        require(queue, "[")
        choices = [wrap(queue)]
        while peek(queue) == ",":
            queue.popleft()
            choices.append(wrap(queue))
        require(queue, "]")
        return max(choices)
    raise WeaveError(f"wanted a string, saw {token}")
