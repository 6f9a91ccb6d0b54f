"""The one way to compile a loop: serial, free of the GIL, and cached on disk.

numba notices edits to a kernel's own file but not to a file that it calls into, so each module's
machine code goes in a folder named by a hash of the module and of all that it imports.
``parallel=True`` is not offered: its thread pools do not survive the fork of a background job.
"""

import inspect
import os
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs

from solvers import fingerprint

Function = TypeVar("Function", bound=Callable[..., Any])

_folders: set[Path] = set()


def kernel(function: Function) -> Function:
    """Compile with numba. Division by zero gives inf or NaN, as in NumPy."""
    return _compile(function, inline="never")


def inline_kernel(function: Function) -> Function:
    """A small helper that is pasted into the kernels that call it."""
    return _compile(function, inline="always")


def needs_compiling() -> bool:
    """Whether an imported module of kernels has no machine code on disk."""
    return _cache_root() is None or any(not any(folder.rglob("*.nbi")) for folder in _folders)


def _compile(function: Function, inline: str) -> Function:
    options: dict[str, Any] = {"nogil": True, "error_model": "numpy", "inline": inline}
    root = _cache_root()
    if root is None:
        return cast(Function, numba.njit(**options)(function))
    folder = (
        root / f"{function.__module__}-{fingerprint.of_module(Path(inspect.getfile(function)))}"
    )
    if inline == "never":
        _folders.add(folder)
    # numba has no per-function setting, but reads this one only while it decorates.
    config: Any = numba.config
    previous, config.CACHE_DIR = config.CACHE_DIR, str(folder)
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    finally:
        config.CACHE_DIR = previous


@cache
def _cache_root() -> Path | None:
    """The first folder that can be written, or None to compile afresh in each process."""
    chosen = [os.environ.get("NUMBA_CACHE_DIR"), platformdirs.user_cache_dir("epiecon")]
    for base in filter(None, [*chosen, os.environ.get("EPIECON_CACHE_DIR")]):
        root = Path(base).expanduser() / "compiled"
        try:
            root.mkdir(mode=0o700, parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=root).close()
        except OSError:
            continue
        return root
    return None
