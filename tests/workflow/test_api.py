import re
from pathlib import Path

from spiroid.workflow import api

PAGE = (Path(__file__).parents[2] / "docs" / "python.md").read_text(encoding="utf-8")


def test_the_page_names_exactly_the_public_interface():
    tables = "".join(line for line in PAGE.splitlines() if line.startswith("|"))
    assert set(re.findall(r"`(\w+)`", tables)) == set(api.__all__)


def test_the_example_runs_and_agrees_with_the_command(spiroid, capsys):
    names = {}
    exec(re.search(r"```python\n(.*?)```", PAGE, re.S)[1], names)
    assert "right_profile_angle_deg" in capsys.readouterr().out
    printed = spiroid("rate", "RZAM-S-500", "--error", "lead=40", "--grid", "coarse", "--json").json
    assert api.to_plain(names["rating"]) == printed
