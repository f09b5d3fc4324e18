"""Follows a page of the manual as its reader does: writes its files, and runs its commands.

A `toml` block is added to the file that its first line names. A `console` block has commands after `$ `, each followed
by all that it prints.
"""

import contextlib
import io
import re
import shlex
import textwrap
from dataclasses import dataclass
from pathlib import Path

from spiroid.workflow.cli.app import main

TUTORIAL = Path(__file__).parents[2] / "docs" / "tutorial.md"
FROM_A_DRAWING = TUTORIAL.parent / "guides" / "from-a-drawing.md"
PROGRESS = re.compile(r"^.*: \d+ of \d+ tasks\n", re.M)
BLOCK = re.compile(r"^```(toml|console)\n(.*?)^```$", re.M | re.S)
COMMAND = re.compile(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", re.M)
WRAPPER = textwrap.TextWrapper(110, subsequent_indent="  ", break_on_hyphens=False, break_long_words=False)


@dataclass(frozen=True)
class Step:
    command: str
    shown: str
    printed: str
    status: int


def follow(page, folder):
    """Works through the page in that folder, and returns a step for each command."""
    steps = []
    with contextlib.chdir(folder):
        for language, body in BLOCK.findall(page.read_text("utf-8")):
            if language == "toml":
                with Path(re.match(r"# (\S+\.toml)", body)[1]).open("a", encoding="utf-8") as file:
                    file.write(body)
            else:
                steps += [Step(command, shown, *_run(command)) for command, shown in COMMAND.findall(body)]
    return steps


def _run(command):
    program, *arguments = shlex.split(command)
    assert program == "spiroid", command
    terminal = io.StringIO()
    with contextlib.redirect_stdout(terminal), contextlib.redirect_stderr(terminal):
        try:
            main(arguments)
        except SystemExit as stop:
            status = stop.code or 0
    return PROGRESS.sub("", terminal.getvalue()).replace(f"{Path.cwd()}/", ""), status


def show_output(page, steps):
    """Rewrites the page so that it shows what these steps printed."""
    remaining = iter(steps)

    def renewed(_):
        step = next(remaining)
        return "\n".join([f"$ {step.command}", *map(WRAPPER.fill, step.printed.splitlines()), ""])

    def block(found):
        return f"```console\n{COMMAND.sub(renewed, found[2])}```" if found[1] == "console" else found[0]

    page.write_text(BLOCK.sub(block, page.read_text("utf-8")), "utf-8")
