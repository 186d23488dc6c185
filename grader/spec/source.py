"""A spec's text, and the way to say what is wrong with one of its lines."""

from dataclasses import dataclass
from pathlib import Path

from grader import UsageError
from grader.decoding import decode
from grader.spec.remarks import Remark, SpecError
from reference.errors import GrammarError

MAX_BYTES = 256 * 1024


@dataclass(frozen=True)
class Source:
    file: str
    text: str

    def line(self, number: int) -> str:
        lines = self.text.split("\n")
        return lines[number - 1] if 0 < number <= len(lines) else ""

    def remark(self, line: int, message: str, mark: str = "", hint: str = "") -> Remark:
        return Remark(self.file, line, message, self.line(line), mark, hint)

    def error(self, line: int, message: str, mark: str = "", hint: str = "") -> SpecError:
        return SpecError(self.remark(line, message, mark, hint))

    def place(self, error: GrammarError, lines_before: int) -> Remark:
        """An error about an embedded text, as a remark about this file."""
        return self.remark(lines_before + max(error.line, 1), error.message, error.mark, error.hint)


def read_source(path: Path) -> Source:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise UsageError(f"cannot read {path}: {error.strerror}") from None
    unread = Source(str(path), "")
    if len(data) > MAX_BYTES:
        raise unread.error(1, f"the spec is larger than the limit of {MAX_BYTES // 1024} KB")
    try:
        return Source(str(path), decode(data))
    except UnicodeDecodeError as error:
        # A wrong guess at a code page would change the grammar's tokens, and so the grades.
        raise unread.error(
            data.count(b"\n", 0, error.start) + 1,
            f"byte 0x{error.object[error.start]:02X} is not valid {error.encoding.upper()}",
            hint="the file may be in a Windows code page: save it with the encoding UTF-8",
        ) from None
