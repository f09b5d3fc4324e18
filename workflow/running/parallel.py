"""Independent tasks on every core."""

import warnings
from collections.abc import Callable, Hashable, Iterator, Mapping
from concurrent.futures import BrokenExecutor
from pathlib import Path
from tempfile import gettempdir
from typing import Any, TypeVar

from ..errors import InputError
from ..mechanics.threads import threads_at_most
from ..sources import CodeChangedError, require_unchanged
from .versions import code_version

Key = TypeVar("Key", bound=Hashable)
Result = TypeVar("Result")


def require_workers(workers: int | None) -> None:
    if workers is not None and workers < 1:
        raise InputError("workers must be at least 1, not {workers}", workers=workers)


def run_unordered(
    function: Callable[..., Result], tasks: Mapping[Key, tuple[Any, ...]], workers: int | None = None
) -> Iterator[tuple[Key, Result]]:
    """Yield each task's key and result as it finishes. `tasks` holds the arguments; None workers is one a core."""
    require_workers(workers)
    if not tasks:
        return
    from joblib import Parallel, cpu_count, delayed, parallel_config

    # joblib replaces a worker that has grown by 300 MB, as on a fine grid, between two tasks. No work is lost.
    warnings.filterwarnings("ignore", "A worker stopped while some jobs were given", UserWarning)
    # The same number of processes for every batch, since another number would make joblib start them anew.
    processes = 1 if len(tasks) == 1 else min(workers or cpu_count(), max(cpu_count(), len(tasks)))
    # joblib never makes its temporary folder here, but fails if the path is not ASCII, as under a Cyrillic user's name.
    with parallel_config(backend="loky", inner_max_num_threads=1, temp_folder=Path(gettempdir()).anchor):
        # No `max_nbytes`: joblib would pass large arrays as mapped files, which Windows cannot delete while in use.
        pool = Parallel(processes, return_as="generator_unordered", batch_size=1, max_nbytes=None)
        digest, threads = code_version(function), max((workers or cpu_count()) // len(tasks), 1)
        finished = pool(delayed(_keyed)(key, function, arguments, digest, threads) for key, arguments in tasks.items())
    try:
        yield from finished
    except BrokenExecutor:
        require_unchanged()  # A worker that starts after an upgrade may not find the task at all.
        raise InputError("a worker process died, perhaps for lack of memory; run again with fewer workers") from None


def _keyed(
    key: Key, function: Callable[..., Result], arguments: tuple[Any, ...], digest: str, threads: int = 1
) -> tuple[Key, Result]:
    from threadpoolctl import threadpool_limits

    if code_version(function) != digest:  # The worker has imported the package later than its caller.
        raise CodeChangedError
    # One BLAS thread, in the caller's own process too: their number would change the rounding.
    with threadpool_limits(1), threads_at_most(threads):
        return key, function(*arguments)
