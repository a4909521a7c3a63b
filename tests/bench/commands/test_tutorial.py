"""The tutorial's commands run as they are written, and make the files that it names."""

import re
import shlex
from pathlib import Path

TUTORIAL = (Path(__file__).resolve().parents[3] / "docs" / "tutorial.md").read_text(encoding="utf-8")


def test_the_tutorial_ends_in_a_table_and_a_figure(desk, drawn):
    for line in "".join(re.findall(r"```sh\n(.*?)```", TUTORIAL, re.DOTALL)).splitlines():
        command, _, file = line.partition(" > ")
        output = desk.ok(*shlex.split(command)[1:]).out
        if file:
            desk.write(file, output)
    table = Path("quality.tex").read_text()
    assert r"\begin{table}" in table and all(f"\n{name} " in table for name in ("mine", "fk", "wiener"))
    assert Path("results/first", re.findall(r"`(\w+\.pdf)`", TUTORIAL)[0]).read_bytes().startswith(b"%PDF")
    assert "shots: int = 5" in Path("mine.py").read_text()
