"""Helpers that tests of several folders share."""

import math
import os
from pathlib import Path

import numpy as np
import pytest

from solvers.parameter import Choice

ROOT = Path(__file__).parent.parent


def require(present, reason):
    """Skip where something is missing, except in CI, where nothing may skip."""
    if not present:
        if os.environ.get("CI"):
            pytest.fail(f"CI must not skip: {reason}")
        pytest.skip(reason)


def random_settings(model, count, seed, keys=None, corner_share=0.15):
    """Seeded settings over the whole slider ranges, each value sometimes at an end."""
    generator = np.random.default_rng(seed)
    chosen = [each for each in model.parameters if keys is None or each.key in keys]
    return [
        {each.key: _draw(each, generator, corner_share) for each in chosen} for _ in range(count)
    ]


def _draw(parameter, generator, corner_share):
    if isinstance(parameter, Choice):
        return str(generator.choice(list(parameter.options)))
    low, high = parameter.low, parameter.high
    if generator.random() < corner_share:
        ends = [low, high, *filter(None, [parameter.word])]
        return ends[generator.integers(len(ends))]
    if parameter.log:
        value = math.exp(generator.uniform(math.log(low), math.log(high)))
    else:
        value = generator.uniform(low, high)
    return min(max(round(value) if parameter.whole else float(value), low), high)


def check_comparison(row):
    """A row of "Paper against computed" holds to its stated tolerances."""
    assert row.figures
    for figure in row.figures:
        expected = pytest.approx(figure.expected, abs=figure.tolerance, rel=0)
        assert figure.compute() == expected, f"{row.claim}: {figure.label}"
