"""SIR and markets: the path and the optimal policy, at the paper's parameters.

Each baseline takes the loosest tolerance at which it is as accurate as epiecon.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from benchmarks.baselines import sir_markets as baseline
from benchmarks.measure import Measurement, Timed, best_time, speedup
from solvers.sir_markets import epidemic, policy
from solvers.sir_markets.model import MODEL
from solvers.sir_markets.solve import outbreak_of

OUTBREAK = outbreak_of(MODEL.defaults)
LENGTH = 84.0
EARLY = (1e-5, 0.2, LENGTH)
DAYS = np.arange(731.0)

Work = Callable[[], Any]


def _timed(work: Work, error: Callable[[Any], float]) -> Timed:
    return Timed(best_time(work, budget=0.5), error(work()))


def _matching(attempts: Iterable[Work], error: Callable[[Any], float], goal: float) -> Timed:
    """The first attempt that is accurate enough, or else the last."""
    for work in attempts:
        if error(work()) <= goal:
            break
    return _timed(work, error)


def _paths() -> Iterator[Measurement]:
    exact = baseline.path(OUTBREAK, EARLY, DAYS, "DOP853", 1e-13)

    def error(infected: Any) -> float:
        return float(np.abs(infected[: DAYS.size] - exact).max())

    ours = _timed(lambda: epidemic.run(*OUTBREAK, *EARLY, 730)[1], error)
    tolerances = np.logspace(-5, -12, 15)
    rivals = {
        method: _matching(
            (partial(baseline.path, OUTBREAK, EARLY, DAYS, method, rtol) for rtol in tolerances),
            error,
            ours.error,
        )
        for method in ("RK45", "DOP853", "LSODA")
    }
    best = min(rivals, key=lambda method: rivals[method].seconds)
    task = "730 days under a policy (largest error in the infected share)"
    yield speedup(task, ours, f"solve_ivp, {best} (the fastest of three)", rivals[best], 100)


def _lowest_peak() -> float:
    """A far finer search along the line where both peaks are equal."""

    def balanced(rate: float) -> float:
        def gap(threshold: float) -> float:
            first = policy.waves(OUTBREAK, threshold, rate, LENGTH)[0]
            # The rebound comes from the tight integration; the first peak is in closed form.
            return baseline.peak(OUTBREAK, threshold, rate, LENGTH, 1e-13) - first - 1e-14

        return baseline.peak(OUTBREAK, brentq(gap, 0.03, 0.12, xtol=1e-14), rate, LENGTH, 1e-13)

    return minimize_scalar(balanced, bounds=(0.128, 0.138), options={"xatol": 1e-8}).fun


def _policies() -> Iterator[Measurement]:
    lowest = _lowest_peak()

    def error(found: Any) -> float:
        return abs(baseline.peak(OUTBREAK, found[0], found[1], LENGTH, 1e-13) - lowest)

    ours = _timed(lambda: policy.optimum(OUTBREAK, 0.0, LENGTH), error)
    task = "The optimal policy (its true peak less the lowest possible)"
    tolerances = np.logspace(-6, -14, 9)
    searches = (partial(baseline.nelder_mead, OUTBREAK, LENGTH, each) for each in tolerances)
    yield speedup(
        task, ours, "Nelder-Mead on solve_ivp", _matching(searches, error, ours.error), 200
    )
    solvers = (baseline.ipopt(OUTBREAK, LENGTH, steps) for steps in (28, 42, 56, 84, 168))
    name = "CasADi with IPOPT, building not counted"
    yield speedup(task, ours, name, _matching(solvers, error, ours.error), 10)


def run() -> Iterator[Measurement]:
    yield from _paths()
    yield from _policies()
