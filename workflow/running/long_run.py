"""A long run: batches of independent tasks, on every core or on a cluster, that resume after an interruption."""

import hashlib
import io
import pickle
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any

from ..cache.files import cache_folder, keep, read_kept, remove_old
from ..errors import InputError
from .cluster import connect, run_on_cluster
from .parallel import Key, Result, require_workers, run_unordered
from .versions import code_version


def checkpoint_folder() -> Path:
    return cache_folder() / "runs"


def task_digest(function: Callable[..., Any], arguments: tuple[Any, ...]) -> str:
    content = io.BytesIO()
    pickler = pickle.Pickler(content, protocol=5)
    pickler.fast = True  # No memo, so equal values give equal bytes whichever objects they share.
    pickler.dump((code_version(function), function, arguments))
    return hashlib.sha256(content.getvalue()).hexdigest()


class Checkpoints:
    """Trouble with the folder never stops a run; `failure` then says why its results are not kept."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.failure: str | None = None
        with suppress(OSError):
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)  # Private, since the files are unpickled.
        remove_old(folder, "*.result")

    def load(self, digest: str) -> Any:
        """Return a kept result. Raise KeyError if it is missing or damaged."""
        with suppress(pickle.UnpicklingError, AttributeError, ImportError):
            if payload := read_kept(self._path(digest)):
                return pickle.loads(payload)
        raise KeyError(digest)

    def save(self, digest: str, result: object) -> None:
        try:
            keep(self._path(digest), pickle.dumps(result))
        except OSError as error:
            self.failure = f"cannot write in {self.folder}: {error.strerror}"

    def _path(self, digest: str) -> Path:
        return self.folder / f"{digest}.result"


class Runner:
    """This says where and how tasks run, which changes no result. `fresh` solves anew what a run has kept."""

    def __init__(
        self,
        workers: int | None = None,
        scheduler: str | None = None,
        fresh: bool = False,
        progress: Callable[[int, int], None] | None = None,
    ) -> None:
        require_workers(workers)
        if workers is not None and scheduler is not None:
            raise InputError("give workers or a scheduler, not both: a cluster has its own workers")
        self.workers, self.scheduler, self.fresh, self.progress = workers, scheduler, fresh, progress
        self.checkpoints = Checkpoints(checkpoint_folder())
        self.resumed = 0  # results taken from an earlier run
        self._solved: set[str] = set()
        self._done = self._total = 0

    def map(self, function: Callable[..., Result], tasks: Mapping[Key, tuple[Any, ...]]) -> dict[Key, Result]:
        """Return each key's `function(*arguments)`, in the order of `tasks`. Equal tasks are solved once.

        The function stands at the top level of a module and depends on its arguments alone.
        """
        digests = {key: task_digest(function, arguments) for key, arguments in tasks.items()}
        distinct = {digests[key]: arguments for key, arguments in tasks.items()}
        results = dict(self._kept(distinct))
        waiting = {digest: arguments for digest, arguments in distinct.items() if digest not in results}
        self._total += len(distinct)
        self._advance(len(results))
        if waiting:
            with self._backend() as run:
                for digest, result in run(function, waiting):
                    self.checkpoints.save(digest, result)
                    self._solved.add(digest)
                    results[digest] = result
                    self._advance(1)
        return {key: results[digest] for key, digest in digests.items()}

    def _kept(self, digests: Mapping[str, object]) -> Iterator[tuple[str, Any]]:
        for digest in digests:
            if self.fresh and digest not in self._solved:
                continue
            try:
                yield digest, self.checkpoints.load(digest)
            except KeyError:
                continue
            self.resumed += digest not in self._solved

    @contextmanager
    def _backend(self) -> Iterator[Callable[..., Iterator[tuple[str, Any]]]]:
        if self.scheduler is None:
            yield partial(run_unordered, workers=self.workers)
        else:
            with connect(self.scheduler) as client:
                yield partial(run_on_cluster, client)

    def _advance(self, count: int) -> None:
        self._done += count
        if self.progress:
            self.progress(self._done, self._total)
