"""A paper's printed values beside the computed ones, worked out and put in words."""

from collections.abc import Sequence
from typing import TypedDict

from service.solving import recall, remember
from solvers.model import Model
from solvers.printed import Comparison
from solvers.quantity import MINUS
from solvers.result import Progress, no_progress

_IDENTITY = "paper against computed"


class Computed(TypedDict):
    label: str
    value: float
    shown: str


class Row(TypedDict):
    claim: str
    source: str
    printed: str
    computed: list[Computed]
    verdict: str
    reason: str


def evaluate(comparisons: Sequence[Comparison], progress: Progress = no_progress) -> list[Row]:
    rows = []
    for done, comparison in enumerate(comparisons):
        progress(done / len(comparisons), "Recomputing the paper's figures")
        rows.append(_row(comparison))
    return rows


def rows_of(model: Model, progress: Progress = no_progress) -> list[Row]:
    return remember(model.id, _IDENTITY, lambda: evaluate(model.comparisons(), progress))


def stored_rows_of(model: Model) -> list[Row] | None:
    return recall(model.id, _IDENTITY)


def _row(comparison: Comparison) -> Row:
    computed = []
    for figure in comparison.figures:
        value = float(figure.compute())
        shown = figure.style.format(value)
        shown = shown.replace("-", MINUS, 1) if value < 0 else shown
        computed.append(Computed(label=figure.label, value=value, shown=shown))
    return Row(
        claim=comparison.claim,
        source=comparison.source,
        printed=comparison.printed,
        computed=computed,
        verdict=str(comparison.verdict),
        reason=comparison.reason,
    )
