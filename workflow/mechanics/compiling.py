"""Loops that Numba turns into machine code on their first use, which is kept in the cache for later runs.

Such a function takes numbers, contiguous arrays and named tuples of them, always of the same types. It is written in
plain loops, since array expressions take seconds each to compile. It gives up the interpreter's lock while it runs.
It may write to the arrays of a named tuple only if that is an argument: Numba can drop a write through a local one.
"""

import atexit
import gc
import hashlib
import importlib.util
import inspect
import logging
import os
import pkgutil
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache, wraps
from typing import Any, ParamSpec, TypeVar

from ..cache.files import can_write, claim, code_folder, keep, read_kept, remove_old

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

LONGEST_WAIT_S = 120  # for another process that compiles the same, and may have been suspended
NO_NUMBA = "the solver needs Numba, which has no wheel for an Intel Mac with Python 3.14 or newer; use Python 3.13"
LOG = logging.getLogger("spiroid.compiling")

_COMPILER_SOURCE = pkgutil.get_data(__package__, "numba_parts.py") or b""
_lock = threading.Lock()
_sources: dict[str, bytes] = {}
_unregistered: list[Any] = []
needed_ahead: list[Callable[..., Any]] = []
machine_code: dict[Callable[..., Any], Any] = {}


def compiled(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Make `function` machine code that Python and other compiled functions can call. Its first call imports Numba."""

    @wraps(function)
    def call(*arguments: Arguments.args, **named: Arguments.kwargs) -> Result:
        result: Result = (machine_code.get(function) or _load(function))(*arguments, **named)
        return result

    module = sys.modules[function.__module__]
    if module.__name__ not in _sources:  # Now, since an upgrade may replace the file later.
        _sources[module.__name__] = module.__loader__.get_data(module.__file__)  # type: ignore[union-attr]
    _unregistered.append(call)
    return call


def compiled_in_place(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Return `compiled(function)` for one that makes and returns no array, and so need not count references to any."""
    vars(function)["is_in_place"] = True
    return compiled(function)


def ahead(call: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Mark a `compiled` function that every rating calls from Python, so that any process may compile it beforehand.

    Its annotations must give the exact types.
    """
    needed_ahead.append(interpreted(call))
    needed_ahead.sort(key=lambda function: -len(function.__code__.co_code))  # The longest must be begun first.
    return call


def interpreted(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Return the Python original of a `compiled` function, which unlike it can be given a callback."""
    plain: Callable[Arguments, Result] = inspect.unwrap(function)
    return plain


@cache
def start_compiling(processes: int = 1) -> None:
    """Let other processes compile what is missing of the functions marked `ahead`. They end with this one."""
    names = [f"{function.__module__}:{function.__name__}" for function in _missing()]
    if not names or _is_switched_off() or not can_write(code_folder()):
        return
    script = f"import sys; from {__name__} import compile_named; compile_named(*sys.argv[1:])"
    environment, nowhere = os.environ | {"OPENBLAS_NUM_THREADS": "1"}, subprocess.DEVNULL
    for _ in range(processes):
        with suppress(OSError):
            command = [sys.executable, "-P", "-c", script, *names]
            helper = subprocess.Popen(command, stdin=nowhere, stdout=nowhere, stderr=nowhere, env=environment)
            atexit.register(helper.kill)
            threading.Thread(target=helper.wait, daemon=True).start()


def compile_named(*names: str) -> None:
    """Compile each `module:function` that is still missing, and that no other process has taken."""
    gc.disable()  # The compiler keeps most of what it makes.
    for module, _, name in (each.partition(":") for each in names):
        if (function := interpreted(getattr(importlib.import_module(module), name))) in _missing():
            _compile_unless_taken(function)


def _is_switched_off() -> bool:
    return os.environ.get("NUMBA_DISABLE_JIT", "0") not in ("", "0")


def _missing() -> list[Callable[..., Any]]:
    kept: set[str] = set()
    with suppress(OSError):
        kept = {path.name.rpartition("-")[0] for path in code_folder().glob("*.code")}
    return [function for function in needed_ahead if function not in machine_code and _stem(function) not in kept]


def _load(function: Callable[..., Any]) -> Any:
    if _is_switched_off():
        return function
    if not importlib.util.find_spec("numba"):
        raise RuntimeError(NO_NUMBA)
    with _lock:
        deadline = time.monotonic() + LONGEST_WAIT_S
        while function in (missing := _missing()) and time.monotonic() < deadline:
            _report_progress()
            if not any(_compile_unless_taken(each) for each in (function, *missing)):
                time.sleep(0.02)
        return _dispatcher(function)


def _report_progress() -> None:
    every = len(needed_ahead)
    LOG.info("Compiling the solver, which is needed once: part %d of %d", every - max(len(_missing()) - 1, 0), every)


def _compile_unless_taken(function: Callable[..., Any]) -> bool:
    with claim(code_folder() / f"{_stem(function)}.lock") as is_free:
        if is_free:
            from .numba_parts import annotated_types

            _dispatcher(function).compile(annotated_types(function))
        return is_free


def _dispatcher(function: Callable[..., Any]) -> Any:
    from . import numba_parts

    def name(variant: str) -> str:
        return f"{_stem(function)}-{hashlib.sha256(variant.encode()).hexdigest()[:12]}.code"

    def read(variant: str) -> bytes | None:
        if (payload := read_kept(code_folder() / name(variant))) is None:
            _report_progress()
            while _unregistered:
                numba_parts.register(call := _unregistered.pop(), interpreted(call))
        return payload

    def write(variant: str, payload: bytes) -> None:
        remove_old(code_folder(), f"{function.__name__}-*")
        try:
            keep(code_folder() / name(variant), payload)
        except OSError as error:
            _warn_once(error.strerror)

    if function not in machine_code:
        machine_code[function] = numba_parts.dispatcher(function, read, write)
    return machine_code[function]


@cache
def _warn_once(cause: str) -> None:
    advice = "Every run compiles it again; SPIROID_CACHE or NUMBA_CACHE_DIR names another folder"
    LOG.warning("Warning: The compiled solver cannot be kept in %s: %s. %s.", code_folder(), cause, advice)


def _stem(function: Callable[..., Any]) -> str:
    return f"{function.__name__}-{_digest(function.__module__)}"


@cache
def _digest(module: str) -> str:
    """Return a digest of the module, its constants, and every other with compiled functions from which it imports."""
    names = vars(sys.modules[module])
    homes = {getattr(value, "__module__", None) for value in names.values()}
    others = sorted(_digest(name) for name in _sources if name in homes and name != module)
    constants = [(name, value) for name, value in names.items() if isinstance(value, int | float)]
    content = _sources[module] + _COMPILER_SOURCE + repr((others, constants)).encode()
    return hashlib.sha256(content).hexdigest()[:12]
