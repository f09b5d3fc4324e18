"""Independent tasks on every core."""

from collections.abc import Callable, Hashable, Iterator, Mapping
from typing import Any, TypeVar

from spiroid.workflow.errors import InputError

Key = TypeVar("Key", bound=Hashable)
Result = TypeVar("Result")


def run_unordered(
    function: Callable[..., Result], tasks: Mapping[Key, tuple[Any, ...]], workers: int | None = None
) -> Iterator[tuple[Key, Result]]:
    """Yield each task's key and result as it finishes. `tasks` holds the arguments; None workers is one a core."""
    if workers is not None and workers < 1:
        raise InputError(f"workers must be at least 1, not {workers}")
    if not tasks:
        return
    from joblib import Parallel, cpu_count, delayed, parallel_config

    # One BLAS thread a worker: more would fight over the cores, and would change the rounding with their number.
    with parallel_config(backend="loky", inner_max_num_threads=1):
        pool = Parallel(min(workers or cpu_count(), len(tasks)), return_as="generator_unordered", batch_size=1)
        finished = pool(delayed(_keyed)(key, function, arguments) for key, arguments in tasks.items())
    yield from finished


def _keyed(key: Key, function: Callable[..., Result], arguments: tuple[Any, ...]) -> tuple[Key, Result]:
    return key, function(*arguments)
