"""The cached solve. Keys hold a hash of the solver sources, so an upgrade starts afresh."""

import hashlib
import json
import logging
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from cache.store import DiskStore, Store
from service.packing import pack, unpack
from service.settings import settings
from solvers import fingerprint
from solvers.model import Model
from solvers.parameter import Values
from solvers.result import Detail, Progress, Result, no_progress

log = logging.getLogger("epiecon")
Stored = TypeVar("Stored")


def result_store() -> Store:
    current = settings()
    return _disk_store(current.cache_folder / "results", int(current.cache_megabytes * 2**20))


def recall(label: str, identity: object) -> Any:
    """What ``remember`` stored under this label and identity, or None."""
    start = time.perf_counter()
    data = result_store().get(_key(label, identity))
    if data is None:
        return None
    _log_solve(label, start, "hit")
    return unpack(data)


def remember(label: str, identity: object, compute: Callable[[], Stored]) -> Stored:
    """Compute once for all users, workers and restarts.

    ``label`` goes in the log. ``identity`` is JSON data that, with it, settles the answer.
    """
    if (known := recall(label, identity)) is not None:
        return known
    start = time.perf_counter()
    value = compute()
    result_store().set(_key(label, identity), pack(value))
    _log_solve(label, start, "miss")
    return value


def stored_result(model: Model, values: Values) -> Result | None:
    return recall(model.id, dict(values))


def solve(model: Model, values: Values, progress: Progress = no_progress) -> Result:
    return remember(model.id, dict(values), lambda: model.solve(values, Detail.FULL, progress))


@cache
def _disk_store(folder: Path, size_limit: int) -> Store:
    return DiskStore(folder, size_limit)


@cache
def _code_version() -> str:
    """Covers the solvers, and the code that shapes what is stored."""
    root = Path(__file__).parent.parent
    others = (file for name in ("calibration", "service") for file in (root / name).rglob("*.py"))
    return fingerprint.of_all_solvers() + fingerprint.of_files(others)


def _key(label: str, identity: object) -> str:
    text = json.dumps([_code_version(), label, identity], sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()


def _log_solve(label: str, start: float, outcome: str) -> None:
    log.info("solve model=%s ms=%.0f cache=%s", label, 1e3 * (time.perf_counter() - start), outcome)
