"""Our packages have common names. Make sure that a user's own ``cache/`` does not replace one."""

import importlib.util
import sys
from importlib.machinery import PathFinder
from pathlib import Path
from types import ModuleType

_ROOT = str(Path(__file__).parent.parent)


def import_own(name: str) -> ModuleType:
    """Import a top-level module from beside this package, whatever the working folder holds."""
    if name not in sys.modules:
        spec = PathFinder.find_spec(name, [_ROOT])
        if spec is None or spec.loader is None:
            raise ImportError(f"epiecon's {name} is missing from {_ROOT}; install it again.")
        sys.modules[name] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(sys.modules[name])
    return sys.modules[name]


def import_own_packages() -> None:
    for name in ("solvers", "calibration", "cache", "service", "components", "pages"):
        import_own(name)
