"""Real epiecon servers on loopback, for tests and benchmarks."""

import os
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psutil

from benchmarks.measure import ROOT

SERVE = (sys.executable, "-m", "epiecon", "serve")
COLD_START_SECONDS = 400


@dataclass
class Server:
    url: str
    process: subprocess.Popen
    log_file: Path

    @property
    def log(self) -> str:
        return self.log_file.read_text()

    def workers(self) -> list[psutil.Process]:
        return psutil.Process(self.process.pid).children()

    def jobs(self) -> list[psutil.Process]:
        """The background jobs that are running now."""
        found = []
        for worker in self.workers():
            with suppress(psutil.NoSuchProcess):
                found += [job for job in worker.children() if job.status() != psutil.STATUS_ZOMBIE]
        return found


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def wait_until(condition: Callable[[], Any], seconds: float = 30, what: str = "a condition") -> Any:
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.02)
    return found


@contextmanager
def serving(
    cache_dir: Path | str,
    command: Sequence[str] = SERVE,
    cwd: Path = ROOT,
    port: int | None = None,
    health: str = "/healthz",
    **environment: str,
) -> Iterator[Server]:
    """Runs ``command --port N`` until the block ends. Keywords become environment variables."""
    port = port or free_port()
    environment = os.environ | {"EPIECON_CACHE_DIR": str(cache_dir)} | environment
    with tempfile.NamedTemporaryFile() as log:
        process = subprocess.Popen(
            [*command, "--port", str(port)], cwd=cwd, env=environment, stdout=log, stderr=log
        )
        server = Server(f"http://127.0.0.1:{port}", process, Path(log.name))
        try:
            wait_until(lambda: _answers(server, health), COLD_START_SECONDS, "the server")
            yield server
        finally:
            stop(process)


def stop(process: subprocess.Popen) -> None:
    """End a process that was started here, with all that it started in turn."""
    with suppress(psutil.NoSuchProcess):
        for each in [psutil.Process(process.pid), *psutil.Process(process.pid).children(True)]:
            with suppress(psutil.NoSuchProcess):
                each.kill()
    process.wait()


def _answers(server: Server, path: str) -> bool:
    assert server.process.poll() is None, server.log
    try:
        with urllib.request.urlopen(server.url + path, timeout=5):
            return True
    except OSError:
        return False
