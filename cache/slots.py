"""A count of running work shared by all processes on a machine, kept as locks on files.

The system frees a lock when its holder dies, so a killed job never keeps its place.
"""

import fcntl
import time
from pathlib import Path
from typing import IO


class Slots:
    def __init__(self, folder: Path, name: str, count: int) -> None:
        self._files = [folder / f"{name}-{number}.lock" for number in range(count)]

    def try_take(self) -> IO[bytes] | None:
        """An open file that holds a slot until it is closed, or None if all are taken."""
        for path in self._files:
            slot = path.open("ab")
            try:
                fcntl.flock(slot, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                slot.close()
            else:
                return slot
        return None

    def take(self) -> IO[bytes]:
        while (slot := self.try_take()) is None:
            time.sleep(0.02)
        return slot
