"""The `spiroid` command: global options, the list of commands, and exit statuses."""

import atexit
import errno
import gc
import importlib
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperGroup
from typer.main import get_command

from ..errors import BAD_INPUT
from ..mechanics.threads import share_one_heap
from ..sources import CodeChangedError

CRASHED = 3
PIPE_CLOSED = 141  # as a shell reports it

# Command -> its module in this package, in the order of the help. Each module has a Typer named `app`.
COMMAND_MODULES = {
    "list": "editing.browse",
    "show": "editing.show",
    "compare": "editing.browse",
    **dict.fromkeys(("contact", "check", "rate"), "rating.command"),
    "verify": "verification",
    "plan": "rating.plan",
    **dict.fromkeys(("datasheet", "protocol"), "documents"),
    **dict.fromkeys(("import", "export", "set", "remove", "history", "update"), "editing.edit"),
    "audit": "audit.command",
    **dict.fromkeys(("size", "optimize", "hob"), "design.command"),
    "flank": "cad.command",
    "study": "study.command",
    "select": "selection.command",
    "stage": "stages.command",
    "serve": "serving",
    "validate": "validation",
}


class _HiddenFromTyperError(Exception):
    """Carries an error that Typer would end with status 1, which means here that a check has failed."""


@contextmanager
def _hiding_from_typer() -> Iterator[None]:
    try:
        try:
            yield
        finally:
            if sys.stdout:
                sys.stdout.flush()
    except (EOFError, BrokenPipeError) as error:
        raise _HiddenFromTyperError from error


class LazyCommands(TyperGroup):
    """Imports a command's module only when it is asked for, which keeps start-up short."""

    def list_commands(self, ctx: Any) -> list[str]:
        return list(COMMAND_MODULES)

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        if cmd_name not in COMMAND_MODULES:
            return None
        command = get_command(importlib.import_module(f"{__package__}.{COMMAND_MODULES[cmd_name]}").app)
        command = getattr(command, "commands", {}).get(cmd_name, command)  # A module may hold several commands.
        command.name = cmd_name
        return command

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        if {"check", "rate"} & {*args}:  # Once Typer has imported pydantic, NumPy takes a third longer.
            importlib.import_module("numpy")
        with _hiding_from_typer():
            return super().parse_args(ctx, args)

    def invoke(self, ctx: Any) -> Any:
        with _hiding_from_typer():
            return super().invoke(ctx)


app = typer.Typer(
    cls=LazyCommands, add_completion=False, no_args_is_help=True, rich_markup_mode=None, pretty_exceptions_enable=False
)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"spiroid {version('spiroid')}")
        raise typer.Exit


@app.callback()
def global_options(
    ctx: typer.Context,
    db: Annotated[
        Path | None,
        typer.Option(metavar="PATH", help="Catalog database. Default: SPIROID_DB, or the user's data folder."),
    ] = None,
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Rate spiroid gearboxes for pipeline valves, keep their catalog and print their documents.

    Exit status: 0 done and passed, 1 a check failed, 2 bad input, 3 an unexpected error.
    """
    ctx.obj = db


def main(arguments: list[str] | None = None) -> None:
    """Run the command line; always ends in SystemExit."""
    for stream in (sys.stdout, sys.stderr):
        # Redirected output on Windows would otherwise be in a code page that lacks σ and µ.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    # The matrices are small: BLAS threads only get in the way of the worker processes.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    _collect_seldom()
    share_one_heap()
    atexit.register(gc.freeze)  # The collections at exit would take a quarter of a second.
    try:
        app(args=arguments, prog_name="spiroid")
    except (*BAD_INPUT, CodeChangedError) as error:
        print(f"Error: {error}", file=sys.stderr)
        raise SystemExit(2) from None
    except Exception as error:
        cause = (error.__cause__ if isinstance(error, _HiddenFromTyperError) else None) or error
        # Windows reports a closed pipe as an invalid argument.
        if getattr(cause, "errno", None) in (errno.EPIPE, errno.EINVAL) and _is_output_closed():
            raise SystemExit(PIPE_CLOSED) from None
        from .common.crashes import report_crash

        with suppress(OSError):
            report_crash(cause, sys.argv[1:] if arguments is None else arguments)
        raise SystemExit(CRASHED) from cause


def _collect_seldom() -> None:
    """Look for garbage seldom, and not during the imports. They and large sheets make many objects that all stay."""

    def after_imports(*_: object) -> None:
        gc.set_threshold(50_000)
        gc.callbacks.remove(after_imports)

    gc.set_threshold(250_000)
    gc.callbacks.append(after_imports)


def _is_output_closed() -> bool:
    """Tell whether the output's reader has left, as `head` does. If so, let the rest of the output go nowhere."""
    try:
        os.write(1, b"\n")
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        return True
    return False
