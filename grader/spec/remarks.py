"""What is said to an instructor about a spec."""

from dataclasses import dataclass

from grader import UsageError


@dataclass(frozen=True)
class Remark:
    """Something said about one place in a spec."""

    file: str
    line: int
    message: str
    source: str = ""
    mark: str = ""
    hint: str = ""

    def __str__(self) -> str:
        lines = [f"{self.file}:{self.line}: {self.message}"]
        source, pointer = self.source.strip().replace("\t", " "), ""
        if source and len(source) <= 200:
            lines.append(f"  {source}")
            if self.mark and self.mark in source:
                pointer = " " * _column(source, self.mark) + "^" * len(self.mark) + " "
        if pointer or self.hint:
            lines.append(f"  {pointer}{self.hint}".rstrip())
        return "\n".join(lines)


def _column(source: str, mark: str) -> int:
    apart = f" {source} ".find(f" {mark} ")
    return apart if apart >= 0 else source.index(mark)


class SpecError(UsageError):
    """The assignment's spec is faulty. `str()` gives the file, line and cause."""

    def __init__(self, remark: Remark) -> None:
        super().__init__(remark)
        self.remark = remark
