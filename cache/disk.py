"""A diskcache that never unpickles and is safe to fork from a threaded server."""

import json
import os
import threading
from pathlib import Path
from typing import Any

import diskcache
from diskcache.core import MODE_PICKLE, UNKNOWN

fork_lock = threading.RLock()
"""Held for every cache call and every fork: a child forked while another thread is inside SQLite
would block for ever."""

if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=fork_lock.acquire,
        after_in_parent=fork_lock.release,
        after_in_child=fork_lock._at_fork_reinit,  # type: ignore[attr-defined]
    )

_BYTES, _JSON = b"b", b"j"
_BUSY_SECONDS = 5


class PlainDisk(diskcache.Disk):
    """Stores bytes or JSON. diskcache's own JSONDisk still unpickles rows marked as pickles."""

    def store(self, value: Any, read: bool, key: Any = UNKNOWN) -> Any:
        data = _BYTES + value if isinstance(value, bytes) else _JSON + json.dumps(value).encode()
        return super().store(data, False, key)

    def fetch(self, mode: int, filename: str, value: Any, read: bool) -> Any:
        data = None if mode == MODE_PICKLE else super().fetch(mode, filename, value, False)
        if not isinstance(data, bytes):
            # diskcache reads an OSError here as a missing entry.
            raise OSError("The entry was not written by epiecon.")
        return data[1:] if data[:1] == _BYTES else json.loads(data[1:])


class SafeCache(diskcache.Cache):
    def __init__(self, folder: Path, **settings: Any) -> None:
        folder.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        folder.mkdir(mode=0o700, exist_ok=True)
        with fork_lock:
            super().__init__(str(folder), timeout=_BUSY_SECONDS, disk=PlainDisk, **settings)

    def get(self, *args: Any, **options: Any) -> Any:
        with fork_lock:
            return super().get(*args, **options)

    def set(self, *args: Any, **options: Any) -> bool:
        with fork_lock:
            return super().set(*args, **options)

    def add(self, *args: Any, **options: Any) -> bool:
        with fork_lock:
            return super().add(*args, **options)

    def delete(self, *args: Any, **options: Any) -> bool:
        with fork_lock:
            return super().delete(*args, **options)
