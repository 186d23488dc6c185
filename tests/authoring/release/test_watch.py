import os
import signal
import subprocess

import pytest

from tests.interfaces.sums import parser
from tests.sources import COMMAND


@pytest.mark.skipif(os.name == "nt", reason="Windows has no SIGINT to send")
def test_each_save_is_checked(kit):
    def report():
        lines = []
        while "Waiting for a save" not in (line := process.stdout.readline()):
            assert line, lines
            lines.append(line)
        return "".join(lines)

    process = subprocess.Popen(
        [COMMAND, "check", "--watch", "--output", "report.txt"],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        # A shell's background job, such as a CI run, ignores SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    )
    with process:
        try:
            assert "Score: 0 / 80" in report()
            spec = (kit / "assignment.yaml").read_bytes()
            (kit / "assignment.yaml").write_text("format: [")
            assert "not valid YAML" in report()
            (kit / "assignment.yaml").write_bytes(spec)
            assert "Score: 0 / 80" in report()
            (kit / "parser.py").write_text(parser())
            assert "Score: 80 / 80" in report()
        finally:
            process.send_signal(signal.SIGINT)
    assert process.returncode == 0
