"""Work in a forked process: it starts with warm kernels, yields the processor and can be ended."""

import atexit
import logging
import math
import os
import signal
import stat
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from functools import cached_property
from multiprocessing import Pipe
from pathlib import Path
from typing import NoReturn

import psutil

log = logging.getLogger("epiecon")

CAN_FORK = hasattr(os, "fork")

fork_lock = threading.RLock()
"""Held for every fork and wherever a fork would do harm: a child forked while another thread is
inside SQLite blocks for ever, and one forked while a lock file is open keeps the lock."""

_WATCH_SECONDS = 0.05
_GRACE_SECONDS = 2
_LOADING_SECONDS = 10
_LOADERS = ("<frozen importlib._bootstrap>", "compiler_lock.py")

_children: set[int] = set()
_is_child = False


def is_child() -> bool:
    return _is_child


class Child:
    """Runs ``work`` until it returns, ``seconds`` pass, or ``wanted`` says no."""

    def __init__(
        self, work: Callable[[], object], seconds: float, niceness: int, wanted: Callable[[], bool]
    ) -> None:
        with ready_to_fork():
            self.pid = os.fork()
            if self.pid == 0:
                _live(work, seconds, niceness, wanted)
            _children.add(self.pid)
        self._reaper = threading.Thread(target=self._reap, daemon=True)
        self._reaper.start()

    def ended(self, within: float) -> bool:
        self._reaper.join(within)
        return not self._reaper.is_alive()

    def kill(self) -> None:
        if self.pid in _children:
            _kill_family(self.pid)

    def _reap(self) -> None:
        with suppress(ChildProcessError):
            os.waitpid(self.pid, 0)
        _children.discard(self.pid)


def parent_lives() -> Callable[[], bool]:
    """For a child that is of no use without this process."""
    parent = os.getpid()
    return lambda: os.getppid() == parent


def call(work: Callable[[], bytes], seconds: float, niceness: int) -> bytes | None:
    """What ``work`` returns in a child, or None if it died or ran out of time."""
    with ready_to_fork():
        reader, writer = Pipe(duplex=False)
        with writer:
            Child(lambda: writer.send_bytes(work()), seconds, niceness, parent_lives())
    with reader, suppress(EOFError, OSError):
        return reader.recv_bytes()
    return None


@contextmanager
def ready_to_fork() -> Iterator[None]:
    """Waits for other threads to finish importing or compiling, whose locks a child cannot take."""
    deadline = time.monotonic() + _LOADING_SECONDS
    fork_lock.acquire()
    try:
        while _another_thread_loads() and time.monotonic() < deadline:
            fork_lock.release()
            time.sleep(_WATCH_SECONDS)
            fork_lock.acquire()
        yield
    finally:
        fork_lock.release()


def _another_thread_loads() -> bool:
    return any(
        frame.f_code.co_filename.endswith(_LOADERS)
        for thread, top in sys._current_frames().items()
        if thread != threading.get_ident()
        for frame, _ in traceback.walk_stack(top)
    )


def _live(
    work: Callable[[], object], seconds: float, niceness: int, wanted: Callable[[], bool]
) -> NoReturn:
    global _is_child
    try:
        _is_child = True
        _leave_server()
        os.nice(niceness)
        threading.Thread(target=_watch, args=(seconds, wanted), daemon=True).start()
        # The watching thread cannot run while a library keeps the GIL.
        signal.alarm(math.ceil(seconds) + _GRACE_SECONDS)
        work()
    except Exception:
        log.exception("A calculation failed.")
    finally:
        os._exit(0)


def _watch(seconds: float, wanted: Callable[[], bool]) -> None:
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline and wanted():
        time.sleep(_WATCH_SECONDS)
    _kill_family(os.getpid())


def _kill_family(pid: int) -> None:
    with suppress(psutil.Error):
        head = psutil.Process(pid)
        for process in [*head.children(recursive=True), head]:
            with suppress(psutil.Error):
                process.kill()


def _leave_server() -> None:
    """Drop the signal handlers and sockets that a child inherits from the server."""
    signal.set_wakeup_fd(-1)
    for number in (signal.SIGTERM, signal.SIGINT, signal.SIGQUIT, signal.SIGALRM):
        signal.signal(number, signal.SIG_DFL)
    nothing = os.open(os.devnull, os.O_RDWR)
    for descriptor in [int(entry.name) for entry in Path("/dev/fd").iterdir()]:
        with suppress(OSError):
            if descriptor > 2 and stat.S_ISSOCK(os.fstat(descriptor).st_mode):
                os.dup2(nothing, descriptor)
    os.close(nothing)


@atexit.register
def _end_children() -> None:
    for pid in list(_children):
        _kill_family(pid)


if CAN_FORK:
    os.register_at_fork(
        before=fork_lock.acquire,
        after_in_parent=fork_lock.release,
        after_in_child=fork_lock._at_fork_reinit,  # type: ignore[attr-defined]
    )
    os.register_at_fork(after_in_child=_children.clear)

if sys.version_info < (3, 12):
    # Until Python 3.12 dropped it, all instances shared one lock for each cached property. A child
    # forked while a slider's thread held one would wait for ever.
    cached_property.lock = property(lambda _: nullcontext(), lambda *_: None)  # type: ignore[attr-defined]
