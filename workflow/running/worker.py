"""A process that runs one call after another, reports their progress, and can be stopped in the middle of one."""

import contextlib
import inspect
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable
from typing import IO, Any

from ...templates.messages import Message
from ..errors import BAD_INPUT, InputError
from ..sources import CodeChangedError, require_unchanged
from .versions import code_version


class WorkerLostError(RuntimeError):
    def __str__(self) -> str:
        return Message("the worker process has ended, perhaps for lack of memory")


class Worker:
    def __init__(self) -> None:
        self._process = subprocess.Popen(
            # -P keeps the current folder, with whatever it holds, off the module path.
            [sys.executable, "-P", "-c", f"from {__name__} import take_calls; take_calls()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={"OPENBLAS_NUM_THREADS": "1", **os.environ},
            start_new_session=True,  # Ctrl-C is for its owner, who stops it.
        )

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def call(self, work: Callable[..., Any], progress: Callable[[int, int], None]) -> Any:
        """Return the result of `work`, which gets `progress` if it has an argument of that name.

        Bad input is InputError.
        """
        calls, answers = self._process.stdin, self._process.stdout
        assert calls and answers
        try:
            _send(calls, (code_version(take_calls), pickle.dumps(work)))
            while (answer := pickle.load(answers))[0] == "progress":
                progress(*answer[1])
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            self.stop()
            require_unchanged()
            raise WorkerLostError from None
        if answer[0] == "result":
            return answer[1]
        raise (InputError if answer[0] == "refused" else RuntimeError)(answer[1])

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()
        for pipe in filter(None, (self._process.stdin, self._process.stdout)):
            with contextlib.suppress(OSError):
                pipe.close()


def _send(pipe: IO[bytes], message: object) -> None:
    pipe.write(pickle.dumps(message))
    pipe.flush()


def with_progress(work: Callable[..., Any], progress: Callable[[int, int], None]) -> Any:
    return work(progress=progress) if "progress" in inspect.signature(work).parameters else work()


def take_calls() -> None:
    """Run the owner's calls, one after another. This is the worker's side."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    calls, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # On Windows, NumPy's first import looks at the standard input, and would wait for the thread that reads this pipe.
    with open(os.devnull, "rb") as nothing:  # noqa: PTH123
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)  # What a library prints must not get among the answers.
    waiting: queue.SimpleQueue[tuple[str, bytes]] = queue.SimpleQueue()

    def listen() -> None:
        """The pipe closes when the owner ends, however it ends; so no worker outlives it."""
        try:
            while True:
                waiting.put(pickle.load(calls))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    while True:
        digest, work = waiting.get()
        try:
            if digest != code_version(take_calls):  # This process has imported the package later than its owner.
                raise CodeChangedError
            result = with_progress(pickle.loads(work), lambda *steps: _send(answers, ("progress", steps)))
            _send(answers, ("result", result))
        except (*BAD_INPUT, CodeChangedError) as error:
            _send(answers, ("refused", str(error)))
        except Exception:
            _send(answers, ("failed", traceback.format_exc()))
