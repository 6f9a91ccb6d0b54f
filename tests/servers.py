"""Real epiecon servers on loopback, for tests."""

import os
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

from tests.support import ROOT

SERVE = (sys.executable, "-m", "epiecon", "serve")
COLD_START_SECONDS = 400


@dataclass
class Server:
    url: str
    process: subprocess.Popen
    log_file: Path

    @property
    def log(self):
        return self.log_file.read_text()

    def workers(self):
        return psutil.Process(self.process.pid).children()

    def jobs(self):
        """The background jobs that are running now."""
        found = []
        for worker in self.workers():
            with suppress(psutil.NoSuchProcess):
                found += [job for job in worker.children() if job.status() != psutil.STATUS_ZOMBIE]
        return found


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def wait_until(condition, seconds=30, what="a condition"):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.02)
    return found


@contextmanager
def serving(cache_dir, command=SERVE, cwd=ROOT, port=None, health="/healthz", **environment):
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


def stop(process):
    """End a process that a test started, with all that it started in turn."""
    with suppress(psutil.NoSuchProcess):
        for each in [psutil.Process(process.pid), *psutil.Process(process.pid).children(True)]:
            with suppress(psutil.NoSuchProcess):
                each.kill()
    process.wait()


def _answers(server, path):
    assert server.process.poll() is None, server.log
    try:
        with urllib.request.urlopen(server.url + path, timeout=5):
            return True
    except OSError:
        return False
