"""`spiroid serve` as a process, and a browser to visit it with."""

import os
import re
import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager

COMMAND = [sys.executable, "-c", "from spiroid.workflow.cli.app import main; main()"]
# Chromium would otherwise call its maker's hosts.
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@contextmanager
def served(db):
    """The process, and the address that it prints."""
    with subprocess.Popen(
        [*COMMAND, "--db", db, "serve", "--no-browser"], stdout=subprocess.PIPE, text=True
    ) as process:
        try:
            yield process, re.search(r"http://\S+", process.stdout.readline())[0]
        finally:
            process.send_signal(signal.SIGINT)
            process.wait(30)


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    path = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    assert path, "install Chromium, or name it in CHROMIUM"
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=path, args=QUIET) as browser:
        yield browser


def press(page, name, role="button"):
    page.get_by_role(role, name=name, exact=True).first.click()
