"""Reads a spec's document, and has it tidied only where it is not plainly typed."""

import re

from grader.spec.document import Entry, read_document
from grader.spec.remarks import Remark
from grader.spec.source import Source
from reference.notation.scanner import is_typed_plainly


def read_spec(source: Source) -> tuple[Entry, list[Remark]]:
    """The document as it was meant, with all that had to be changed for that, or may deceive."""
    root = read_document(source)
    grammar = root.mapping().get("grammar")
    is_plain = grammar and isinstance(grammar.content, str) and is_typed_plainly(grammar.content)
    if is_plain and not re.search("[^\0-\x7f→ε]", source.text):
        return root, []
    from grader.spec.pasted import tidy_spec

    return root, [*source.notes, *tidy_spec(root.mapping())]
