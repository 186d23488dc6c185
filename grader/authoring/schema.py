"""The spec's JSON Schema, which gives editors completion, and a copied spec its comments."""

import json
import re
from pathlib import Path

SCHEMA = Path(__file__).with_name("assignment.schema.json")

_SCHEMA_LINE = re.compile(r"^# *yaml-language-server:.*\n", re.MULTILINE)
_KEY = re.compile(r"(  )?([a-z_]+):")


def with_schema_line(spec: str) -> str:
    return f"# yaml-language-server: $schema={SCHEMA.name}\n{_SCHEMA_LINE.sub('', spec)}"


def with_comments(spec: str) -> str:
    """Each key at the top or in `submission` gets its description, unless it has a comment."""
    top = json.loads(SCHEMA.read_text(encoding="utf-8"))["properties"]
    lines: list[str] = []
    section = ""
    for line in spec.split("\n"):
        if key := _KEY.match(line):
            indent, name = key[1] or "", key[2]
            section = section if indent else name
            known = (
                top if not indent else top[section]["properties"] if section == "submission" else {}
            )
            is_explained = "".join(lines[-1:]).lstrip().startswith("#")
            if name in known and name not in ("format", "name") and not is_explained:
                lines.append(f"{indent}# {known[name]['description']}")
        lines.append(line)
    return "\n".join(lines)
