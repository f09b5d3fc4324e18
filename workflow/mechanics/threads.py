"""Independent parts of one calculation, side by side. Compiled code and BLAS run without the interpreter's lock."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

MOST_THREADS = min(os.cpu_count() or 1, 4)  # more would only wait for the lock
M_TRIM_THRESHOLD, M_MMAP_THRESHOLD, M_ARENA_MAX = -1, -3, -8  # of malloc.h
REUSED_BYTES = 2**24

_threads = ContextVar("threads", default=MOST_THREADS)


def side_by_side(function: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
    """Return `function` of each item, in order, alike on any number of threads if no two calls change one object."""
    every = list(items)
    if min(_threads.get(), len(every)) <= 1:
        return [function(item) for item in every]
    futures = [_helpers(_threads.get() - 1).submit(function, item) for item in every[1:]]
    try:
        # The caller takes what no helper has begun, so that a result that is at hand costs no change of thread.
        with threads_at_most(1):
            done = [_done(function, every[0])]
            done += [
                _done(function, item) if own.cancel() else own for own, item in zip(futures, every[1:], strict=True)
            ]
    finally:
        wait([own for own in futures if not own.cancel()])
    return [own.result() for own in done]


@cache
def _helpers(count: int) -> ThreadPoolExecutor:
    return ThreadPoolExecutor(count, initializer=_threads.set, initargs=(1,))


def _done(function: Callable[[Item], Result], item: Item) -> Future[Result]:
    """Keep an error as a helper would, so that the first in order is raised on any number of threads."""
    future: Future[Result] = Future()
    try:
        future.set_result(function(item))
    except Exception as error:
        future.set_exception(error)
    return future


@contextmanager
def meanwhile(work: Callable[[], Result]) -> Iterator[Callable[[], Result]]:
    """Do `work` beside the block, and yield what returns its result. On one thread, only that call does it."""
    if _threads.get() <= 1:
        yield work
    else:
        with ThreadPoolExecutor(1, initializer=_threads.set, initargs=(_threads.get(),)) as pool:
            yield pool.submit(work).result


def share_one_heap() -> None:
    """Let all threads reuse what any of them has freed.

    The GNU C library would give each a heap of its own, and would fetch new pages for every large array.
    """
    if sys.platform == "linux":
        import ctypes

        with suppress(AttributeError):  # Another C library has no such setting.
            for setting in ((M_ARENA_MAX, 1), (M_MMAP_THRESHOLD, REUSED_BYTES), (M_TRIM_THRESHOLD, 2 * REUSED_BYTES)):
                ctypes.CDLL(None).mallopt(*setting)


@contextmanager
def threads_at_most(threads: int) -> Iterator[None]:
    """Limit `side_by_side` to this many threads, for a task that shares the cores with others."""
    before = _threads.set(min(threads, _threads.get()))
    try:
        yield
    finally:
        _threads.reset(before)
