"""Hashes of the solver sources, so that nothing stored outlives the code that made it."""

import hashlib
import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path

_ROOT = Path(__file__).parent
_IMPORT = re.compile(r"^\s*from solvers\.?([\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


def of_files(files: Iterable[Path]) -> str:
    digest = hashlib.sha256()
    for file in sorted(files):
        digest.update(file.name.encode() + b"\0" + file.read_bytes())
    return digest.hexdigest()[:16]


@cache
def of_module(file: Path) -> str:
    """Covers a module and every solver module that it imports, however indirectly."""
    found, waiting = set(), [file]
    while waiting:
        if (current := waiting.pop()) not in found:
            found.add(current)
            waiting += _imported_by(current)
    return of_files(found)


def _imported_by(file: Path) -> list[Path]:
    candidates = []
    for module, names in _IMPORT.findall(file.read_text(encoding="utf-8")):
        place = _ROOT.joinpath(*module.split("."))
        candidates.append(place.with_suffix(".py"))
        candidates += [place / f"{name}.py" for name in re.findall(r"\w+", names)]
    return [candidate for candidate in candidates if candidate.is_file()]
