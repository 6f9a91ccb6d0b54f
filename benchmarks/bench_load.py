"""Many users at once.

Each moves a slider every two seconds, across the model pages, on one server with its default
settings. Nearly every setting is new, so the store does not help. The users run on the same
machine. BENCH_USERS and BENCH_SECONDS change the size of the trial.
"""

import os
import random
import tempfile
import time
from collections.abc import Iterator, Sequence

import numpy as np
import psutil

from benchmarks.load.client import PATIENCE_SECONDS
from benchmarks.load.users import Move, act, crowd, plan
from benchmarks.measure import Measurement, duration
from benchmarks.servers import serving
from pages.catalogue import model_pages

USERS = min(int(os.environ.get("BENCH_USERS", 25)), 200)
SECONDS = min(float(os.environ.get("BENCH_SECONDS", 120)), 600)
_WARM_UP_SECONDS = 120
_CHECKED = 50


def run() -> Iterator[Measurement]:
    pages = list(model_pages().values())
    with (
        tempfile.TemporaryDirectory() as folder,
        serving(
            folder, EPIECON_REDIS_URL="", EPIECON_PASSWORD="", EPIECON_PATH_PREFIX=""
        ) as server,
    ):
        url, process = server.url, psutil.Process(server.process.pid)
        crowd(url, pages, range(1000, 1000 + USERS), min(_WARM_UP_SECONDS, SECONDS))
        alone = plan(pages, 2000, moves=6 * len(pages), per_page=6)
        act(url, alone, every=0)
        processes, megabytes, work = _footprint(process)
        moves = crowd(url, pages, range(USERS), SECONDS)
        processes_after, megabytes_after, work_after = _footprint(process)

    for task, field in (("Charts redrawn", "redrawn"), ("Full solve shown", "refined")):
        usual = _percentile(alone, field, 50)
        for rank in (50, 95, 99):
            seconds = _percentile(moves, field, rank)
            yield Measurement(
                f"{task}, {rank}th percentile",
                f"{USERS} users: {duration(seconds)}",
                f"one user's median: {duration(usual)}",
                seconds / usual,
                "× as long",
                at_most=5 if rank == 95 else None,
            )
    for task, outcome, goal in (
        ("Moves refused as busy", "busy", 0),
        ("Moves overtaken by the user's next", "overtaken", None),
    ):
        count = sum(move.outcome == outcome for move in moves)
        share = 100 * count / len(moves)
        yield Measurement(task, f"{count} of {len(moves)}", "", share, "%", at_most=goal)
    faults = [move.outcome for move in (*alone, *moves) if not move.sound]
    said = faults[0] if faults else "none"
    yield Measurement("Errors, hung jobs or stray answers", said, "", len(faults), "", at_most=0)
    answered = [move for move in moves if move.outcome == "answered"]
    sample = random.Random(0).sample(answered, min(_CHECKED, len(answered)))
    wrong = sum(not move.matches_own_solve() for move in sample)
    yield Measurement("Wrong answers", f"{len(sample)} solved again", "", wrong, "", at_most=0)
    each = (work_after - work) / len(moves)
    yield Measurement("Server's CPU time for one move", "", "", 1000 * each, "ms")
    yield Measurement(
        "Processes at rest",
        f"{processes_after} after",
        f"{processes} before",
        processes_after - processes,
        "more",
        at_most=0,
    )
    yield Measurement(
        "Memory at rest, all processes",
        f"{megabytes_after:.0f} MB after",
        f"{megabytes:.0f} MB after warming up",
        megabytes_after / megabytes,
        "× as much",
        at_most=1.1,
    )


def _percentile(moves: Sequence[Move], field: str, rank: int) -> float:
    """A move that was never answered counts as lasting for as long as any user would wait."""
    seconds = [min(getattr(move, field), SECONDS + PATIENCE_SECONDS) for move in moves]
    return float(np.percentile(seconds, rank))


def _footprint(server: psutil.Process) -> tuple[int, float, float]:
    """Processes, megabytes (shared pages counted once), and CPU seconds with those of past jobs."""
    time.sleep(2)
    family = [server, *server.children(recursive=True)]
    memory = sum(each.memory_full_info().pss for each in family) / 2**20
    return len(family), memory, sum(sum(each.cpu_times()[:4]) for each in family)
