"""All that reaches into Numba's inner parts, which is why pyproject.toml names the versions that were tested.

Numba's own cache has long names and no checksum, can hang on a read-only folder of Windows (its issue 8755), and loads
the whole compiler to read a file. And Numba optimises and assembles a function again at each level of its callers.
"""

import pickle
import sys
from collections.abc import Callable
from functools import cache, wraps
from typing import Annotated, Any, get_args, get_origin, get_type_hints

import numba
import numpy as np
from numba import types
from numba.core import caching, codegen, compiler, serialize
from numba.core.registry import cpu_target
from numba.core.runtime import _nrt_python

# Sums may be reordered, so that they fill the vector registers. inf and nan keep their meaning.
OPTIONS = {"nopython": True, "error_model": "numpy", "fastmath": {"reassoc", "contract"}, "no_cfunc_wrapper": True}


class _Kept(caching.NullCache):  # type: ignore[misc]
    def __init__(self, read: Callable[[str], bytes | None], write: Callable[[str, bytes], None]) -> None:
        self._read, self._write = read, write

    def load_overload(self, signature: Any, context: Any) -> Any:
        if (payload := self._read(_variant(signature))) is None:
            return None
        _name_helpers()
        return compiler.CompileResult._rebuild(context, *pickle.loads(payload))

    def save_overload(self, signature: Any, result: Any) -> None:
        if result.library.has_dynamic_globals:  # Those are addresses in this process.
            return
        (name, kind, (object_code, _)), *description, _ = result._reduce()
        # Reading the code's bitcode and the modules of its callees would be slow, and only its entry is ever sought.
        entry = f'define void @"{result.fndesc.llvm_cpython_wrapper_name}"() {{ ret void }}'
        library = name, kind, (object_code, codegen.ll.parse_assembly(entry).as_bitcode())
        self._write(_variant(signature), serialize.dumps((library, *description, ())))


@cache
def _name_helpers() -> None:
    """Let loaded code find Numba's runtime. Its own set-up would also compile the rest, which that code has in it."""
    for name, address in _nrt_python.c_helpers.items():
        codegen.ll.add_symbol(name if name.startswith("_") else f"NRT_{name}", address)


def _variant(signature: Any) -> str:
    """Return all but the source on which machine code depends."""
    processor = cpu_target.target_context.codegen().magic_tuple()
    checks = numba.config.BOUNDSCHECK, numba.config.OPT
    return repr((signature, processor, checks, numba.__version__, np.__version__, sys.version))


def dispatcher(function: Any, read: Callable[[str], bytes | None], write: Callable[[str, bytes], None]) -> Any:
    """Return `function` for calls from Python. Its machine code is read and written under the name of its variant."""
    made = numba.jit(function, nogil=True, **OPTIONS)
    made._cache = _Kept(read, write)
    return made


class _Part(codegen.JITCodeLibrary):  # type: ignore[misc]
    """The code of a function that only compiled ones call. It is optimised and assembled once, with the outermost."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


@cache
def _part(function: Any, arguments: tuple[Any, ...]) -> Any:
    flags, context = compiler.Flags(), cpu_target.target_context
    cpu_target.options.parse_as_flags(
        flags, OPTIONS | {"no_cpython_wrapper": True, "_nrt": "is_in_place" not in vars(function)}
    )
    flags.no_compile, library = True, _Part(context.codegen(), function.__qualname__)
    return compiler.compile_extra(cpu_target.typing_context, context, function, arguments, None, flags, {}, library)


@cache
def _unroll_less() -> None:
    """The loops are too short to gain by unrolling, which takes a tenth of the time to compile."""
    for option in ("-unroll-runtime=false", "-force-vector-interleave=1"):
        codegen.ll.set_option("spiroid", option)


def register(call: Any, function: Any) -> None:
    """Let compiled code that calls `call` get `function`."""
    from numba.extending import lower_builtin, type_callable

    _unroll_less()

    def typed(_: Any) -> Any:
        return wraps(function)(lambda *arguments: _part(function, tuple(map(types.unliteral, arguments))).signature)

    def lowered(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        part = _part(function, signature.args)
        context.add_linking_libs([part.library])
        return context.call_internal(builder, part.fndesc, signature, arguments)

    type_callable(call)(typed)
    lower_builtin(call, types.VarArg(types.Any))(lowered)


def annotated_types(owner: Any) -> tuple[Any, ...]:
    """Return Numba's types of a function's arguments, or of a named tuple's fields, from their annotations."""
    hints = get_type_hints(owner, include_extras=True)
    return tuple(_numba_type(hint) for name, hint in hints.items() if name != "return")


def _numba_type(hint: Any, axes: int = 1) -> Any:
    origin, inner = get_origin(hint), get_args(hint)
    if origin is Annotated:
        return _numba_type(*inner)
    if origin is tuple:
        return types.BaseTuple.from_types([_numba_type(each) for each in inner])
    if origin is list:
        return types.ListType(_numba_type(*inner))
    if type(None) in inner:
        return types.none
    if inner:  # NDArray, whose dtype stands last
        scalar = (get_args(inner[-1]) or inner)[0]
        return numba.typeof(np.empty((1,) * axes, scalar))
    return types.BaseTuple.from_types(annotated_types(hint), hint) if issubclass(hint, tuple) else numba.typeof(hint())
