"""Dash's diskcache job manager, repaired for several workers and threads, and given limits.

The stock manager waits for a job inside a write transaction, raises if a job vanishes between two
checks, and takes a job that died, or that ended between two checks, for a cancelled one.
"""

import os
import signal
import stat
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import multiprocess
import psutil
from dash import DiskcacheManager

from cache import failures
from cache.disk import SafeCache, fork_lock
from cache.slots import Slots

_NO_JOB = 0
_UNREAD_SECONDS = 600
_YIELD_TO_SLIDERS = 10


class JobManager(DiskcacheManager):
    def __init__(self, folder: Path, running: int, queued: int, seconds: float) -> None:
        super().__init__(SafeCache(folder, eviction_policy="none"))
        self._running = Slots(folder, "running", running)
        self._admitted = Slots(folder, "admitted", running + queued)
        self._seconds = seconds

    def call_job_fn(self, key: str, job_fn: Callable[..., None], args: Any, context: Any) -> int:
        # Under the lock no other thread's child can inherit the ticket.
        with fork_lock:
            ticket = self._admitted.try_take()
            if ticket is None:
                self._fail(key, failures.BUSY)
                return _NO_JOB
            with ticket:
                job = multiprocess.get_context("fork").Process(
                    target=self._run, args=(key, job_fn, args, context), daemon=True
                )
                job.start()
        return job.pid

    def get_result(self, key: str, job: str | None) -> Any:
        # Liveness first: a job that ends after this check has already written its result.
        alive = _process(job) is not None
        result = super().get_result(key, job)
        return failures.failure(failures.DIED) if result is self.UNDEFINED and not alive else result

    def job_running(self, job: str | None) -> bool:
        """Always, since Dash drops a stopped job in silence. ``get_result`` reports it instead."""
        return True

    def terminate_job(self, job: str | None) -> None:
        if process := _process(job):
            _kill_children(process)
            with suppress(psutil.Error):
                process.kill()

    def _run(self, key: str, job_fn: Callable[..., None], args: Any, context: Any) -> None:
        _leave_server()
        # A thread, because a signal handler would wait for a compiled loop to end.
        deadline = threading.Timer(self._seconds, self._overrun, [key])
        deadline.daemon = True
        deadline.start()
        with self._running.take():
            job_fn(key, self._make_progress_key(key), args, context, expire=_UNREAD_SECONDS)

    def _overrun(self, key: str) -> None:
        try:
            _kill_children(psutil.Process())
            self._fail(key, failures.overran(self._seconds))
        finally:
            os._exit(1)

    def _fail(self, key: str, message: str) -> None:
        self.handle.add(key, failures.failure(message), expire=_UNREAD_SECONDS)


def _process(job: str | None) -> psutil.Process | None:
    if int(job or _NO_JOB) != _NO_JOB:
        with suppress(psutil.Error):
            process = psutil.Process(int(str(job)))
            return None if process.status() == psutil.STATUS_ZOMBIE else process
    return None


def _kill_children(process: psutil.Process) -> None:
    with suppress(psutil.Error):
        for child in process.children(recursive=True):
            with suppress(psutil.Error):
                child.kill()


def _leave_server() -> None:
    """Drop the signal handlers and sockets that a job inherits from the server."""
    for number in (signal.SIGTERM, signal.SIGINT, signal.SIGQUIT):
        signal.signal(number, signal.SIG_DFL)
    os.nice(_YIELD_TO_SLIDERS)
    nothing = os.open(os.devnull, os.O_RDWR)
    for descriptor in (int(entry.name) for entry in Path("/dev/fd").iterdir()):
        with suppress(OSError):
            if descriptor > 2 and stat.S_ISSOCK(os.fstat(descriptor).st_mode):
                os.dup2(nothing, descriptor)
    os.close(nothing)
