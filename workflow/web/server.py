"""`serve`: the pages on a port of this computer, behind a key."""

import errno
import os
import socket
import threading
import time
from pathlib import Path
from typing import Self

from ...templates.messages import Message
from ..errors import InputError
from ..mechanics.compiling import start_compiling

HOST = "127.0.0.1"
GRACE_S = 2  # for the requests that are under way when it stops


class Server:
    """Runs in a thread until it is closed. `address` holds the key."""

    def __init__(self, listener: socket.socket, company: Path | None, templates: Path | None, db: Path | None) -> None:
        import uvicorn

        from .common.site import Site
        from .guard import Guard
        from .routes import application

        self._site = Site(company, templates, db)
        start_compiling(2)  # After an installation, the solver is ready by the time that a rating is asked for.
        self._guard = Guard(application(self._site), HOST, listener.getsockname()[1])
        self.address = self._guard.address()
        settings = uvicorn.Config(
            self._guard,
            log_config=None,
            access_log=False,  # It would hold the key.
            lifespan="off",
            ws="none",
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=GRACE_S,
        )
        self._uvicorn = uvicorn.Server(settings)
        self._thread = threading.Thread(target=self._uvicorn.run, args=([listener],), daemon=True)
        self._thread.start()

    def open_browser(self) -> None:
        import webbrowser

        # Other users can read a program's arguments, so the browser gets a key that opens once.
        threading.Thread(target=webbrowser.open, args=(self._guard.address(once=True),), daemon=True).start()

    def wait(self) -> None:
        while self._thread.is_alive():
            time.sleep(0.2)  # On Windows, Ctrl-C would not end a join.

    def close(self) -> None:
        """Cancel the jobs, stop the workers, and delete the uploads and the documents that were made."""
        self._uvicorn.should_exit = True
        self._site.stop_work()
        self._thread.join(GRACE_S + 1)
        self._site.folder.cleanup()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def serve(
    port: int = 0,
    *,
    browser: bool = True,
    company: Path | None = None,
    templates: Path | None = None,
    db: Path | None = None,
) -> Server:
    """Start the pages on `port` of 127.0.0.1 (0: any that is free) and, with `browser`, open them.

    `company` and `templates` are those of `datasheet`, for the documents that the pages offer.

    Returns the running server, with its `address`. `wait()` blocks; `close()` or the end of a `with` stops it.

    >>> with api.serve(browser=False) as server:
    ...     server.address
    'http://127.0.0.1:.../?key=...'
    """
    listener = _listen(port)
    try:
        server = Server(listener, company, templates, db)
    except BaseException:
        listener.close()
        raise
    if browser:
        server.open_browser()
    return server


def _listen(port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise InputError("the port must be from 0 to 65535, not {port}", port=port)
    try:
        return socket.create_server((HOST, port))
    except OSError as error:
        cause = Message("cannot be used: {cause}", cause=os.strerror(error.errno or 0))
        if error.errno == errno.EADDRINUSE:
            cause = Message("is in use by another program")
        raise InputError(
            "port {port} {cause}; give another --port, or leave it out to get a free one", port=port, cause=cause
        ) from None
