"""Loops that Numba turns into machine code on their first use, which it keeps on disk for later runs.

Such a function takes numbers, contiguous arrays and named tuples of them, always of the same types. It is written in
plain loops, since array expressions take seconds each to compile. It gives up the interpreter's lock while it runs.
It may write to the arrays of a named tuple only if that is an argument: Numba can drop a write through a local one.
"""

import hashlib
import inspect
import logging
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache, wraps
from typing import Any, ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

# Sums may be reordered, so that they fill the vector registers. inf and nan keep their meaning.
_OPTIONS = {"error_model": "numpy", "fastmath": {"reassoc", "contract"}}
# `_skip_compiler_setup` reaches into Numba, so a later version loads in its own way until the tests have passed on it.
NEWEST_KNOWN_NUMBA = (0, 68)
LOG = logging.getLogger("spiroid.compiling")

_lock = threading.Lock()
_sources: dict[str, bytes] = {}
_unregistered: list[Any] = []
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


def interpreted(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Return the Python original of a `compiled` function, which unlike it can be given a callback."""
    plain: Callable[Arguments, Result] = inspect.unwrap(function)
    return plain


def _load(function: Callable[..., Any]) -> Any:
    with _lock:
        import numba

        if numba.config.DISABLE_JIT:
            return function
        while _unregistered:
            _register(_unregistered.pop())
        if function not in machine_code:
            # Numba notices a change of the function's own file alone, so the others are put into the cache's name.
            function.__qualname__ += f"_{_digest(function.__module__)}"
            dispatcher = numba.njit(function, nogil=True, no_cfunc_wrapper=True, **_OPTIONS)
            with suppress(RuntimeError):  # Where no folder can be written, each process compiles for itself.
                dispatcher.enable_caching()
                if numba.version_info.short <= NEWEST_KNOWN_NUMBA:
                    _skip_compiler_setup(dispatcher._cache)
            machine_code[function] = dispatcher
        return machine_code[function]


def _skip_compiler_setup(kept: Any) -> None:
    """Before Numba reads kept code it imports all that it can compile, and SciPy. The code needs its runtime alone."""
    from numba.core.runtime import rtsys

    def load(signature: Any, context: Any) -> Any:
        rtsys.initialize(context)
        with kept._guard_against_spurious_io_errors():
            return kept._load_overload(signature, context)

    kept.load_overload = load


def _register(call: Any) -> None:
    from numba.extending import overload

    def inside_compiled_code(*_: Any) -> Any:
        LOG.info("Compiling the solver for this processor, which is needed once")
        return call.__wrapped__

    overload(call, jit_options=_OPTIONS, strict=False)(inside_compiled_code)


@cache
def _digest(module: str) -> str:
    """Return a digest of the module, and of every other with compiled functions from which it imports."""
    homes = {getattr(value, "__module__", None) for value in vars(sys.modules[module]).values()}
    others = sorted(_digest(name) for name in _sources if name in homes and name != module)
    return hashlib.sha256(_sources[module] + repr((others, sorted(_OPTIONS["fastmath"]))).encode()).hexdigest()[:8]
