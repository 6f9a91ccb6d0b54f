"""Brings several rows of one date down to one count, never adding a total to its own parts."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from calibration.reading import layouts, names
from calibration.reading.limits import check_shape
from calibration.reading.table import Index, Labels
from calibration.series import Dates, Repair, counted
from solvers.errors import InputError
from solvers.parameter import quote
from solvers.result import Array

_NEGLIGIBLE_PART = 0.005


@dataclass(frozen=True)
class Records:
    """One entry per cell of counts."""

    rows: Index
    dates: Dates
    values: Array

    def only(self, keep: np.ndarray) -> "Records":
        return replace(self, rows=self.rows[keep], dates=self.dates[keep], values=self.values[keep])


@dataclass(frozen=True)
class Splitter:
    """A column that may tell rows of one date apart."""

    labels: Labels
    additive: bool
    """The user or the layout says that its values can be added."""
    disjoint: bool
    """The layout has no totals in this column."""
    is_region: bool


def resolve(
    records: Records, splitters: Sequence[Splitter], region: str, repairs: list[Repair]
) -> tuple[Records, Index]:
    """The records to add up, and the number of the part that each belongs to."""
    part = np.zeros(len(records.rows), np.intp)
    # Columns that may be added go first, so that their codes and notes raise no question.
    for splitter in sorted(splitters, key=lambda each: not each.additive):
        labels = splitter.labels
        codes = labels.codes[records.rows]
        if not _splits(records.dates, part, codes):
            continue
        total = None if splitter.disjoint else _total(records, splitter, region)
        if total is not None:
            repairs.append(
                Repair(
                    f"Used only the rows whose {quote(labels.column)} is "
                    f"{quote(labels.values[total])}, the total of the others."
                )
            )
            records, part = records.only(codes == total), part[codes == total]
            continue
        present, column = labels.present(records.rows), quote(labels.column)
        repairs.append(
            Repair(f"Added up {len(present):,} values of {column}: {names.listing(present)}.")
        )
        part = np.unique(part * len(labels.values) + codes, return_inverse=True)[1]
    return records, part


def _splits(dates: Dates, part: Index, codes: Index) -> bool:
    order = np.lexsort((dates, part))
    same_slot = (np.diff(dates[order]).astype(int) == 0) & (np.diff(part[order]) == 0)
    return bool((same_slot & (np.diff(codes[order]) != 0)).any())


def _total(records: Records, splitter: Splitter, region: str) -> int | None:
    """The code of the total's rows, or None to add all. Raises if neither is safe."""
    labels = splitter.labels
    column = quote(labels.column)
    present, index = np.unique(labels.codes[records.rows], return_inverse=True)
    values = [labels.values[code] for code in present]
    if splitter.is_region and not splitter.additive:
        raise InputError(
            f"The file has {len(values):,} regions ({names.listing(values)}); "
            f"choose one with --region, fit each with --all-regions, or add --sum-over {column}."
        )
    named = [at for at, value in enumerate(values) if layouts.is_total(value)]
    if len(named) == 1:
        return int(present[named[0]])
    largest, covers, equals = _compare_largest(records, index)
    own_name = names.place_key(values[largest]) == names.place_key(region) and bool(region)
    is_place = layouts.place_rank(labels.column) is not None
    if (covers and equals) or (own_name and covers and not splitter.additive):
        return int(present[largest])
    doubtful = covers or names.BLANK in values or not is_place
    if named or (doubtful and not splitter.additive):
        adding = "" if named else f", or add them up with --sum-over {column} if none is a total"
        raise InputError(
            f"A date has several rows that differ in {column} ({names.listing(values)}); "
            f"choose with --where {quote(labels.column + '=' + values[largest])}{adding}."
        )
    return None


def _compare_largest(records: Records, index: Index) -> tuple[int, bool, bool]:
    """The largest label, whether it is as large as the rest together, and whether just as large."""
    day = np.unique(records.dates, return_inverse=True)[1]
    values = np.nan_to_num(records.values)
    largest = int(np.bincount(index, values).argmax())
    mine = index == largest
    own, rest = np.bincount(day, values * mine), np.bincount(day, values * ~mine)
    shared = (rest > 0) & (np.bincount(day, mine) > 0)
    if not shared.any():
        return largest, False, False
    covers = np.mean(own[shared] >= 0.98 * rest[shared]) >= 0.9
    several = shared & (np.bincount(day, (values > 0) & ~mine) > 1)
    close = np.abs(own - rest)[several] <= 0.02 * rest[several]
    exact = np.count_nonzero((own == rest)[several])
    return largest, bool(covers), bool(exact >= 3 or (close.size >= 3 and close.mean() >= 0.9))


def by_part(
    records: Records, part: Index, conflict: Callable[[int, int], str], repairs: list[Repair]
) -> tuple[Dates, Array]:
    """Ascending dates, and a table of parts by dates with NaN where there is no value."""
    dates, day = np.unique(records.dates, return_inverse=True)
    known = np.flatnonzero(~np.isnan(records.values))
    slot = part[known] * len(dates) + day[known]
    order = np.argsort(slot, kind="stable")
    repeats = np.flatnonzero(np.diff(slot[order]) == 0)
    first, second = known[order[repeats]], known[order[repeats + 1]]
    for at in np.flatnonzero(records.values[first] != records.values[second])[:1]:
        raise InputError(conflict(first[at], second[at]))
    if len(repeats):
        repairs.append(
            Repair(
                f"Dropped {counted(len(repeats), 'repeated row')}, "
                f"the first dated {records.dates[second[0]]}."
            )
        )
    check_shape(int(part.max()) + 1, len(dates))
    table = np.full((part.max() + 1, len(dates)), np.nan)
    table[part[known], day[known]] = records.values[known]
    return dates, table


def add_up(table: Array, cumulative: bool) -> Array:
    """NaN on a date with no value, or one that lacks the running total of a sizeable part."""
    total = np.nansum(table, axis=0)
    unknown = np.isnan(table).all(axis=0)
    if cumulative:
        reached = np.fmax.accumulate(table, axis=1)
        unknown |= np.nansum(np.where(table > 0, 0, reached), axis=0) > _NEGLIGIBLE_PART * total
        unknown &= (total != 0) | np.isnan(table).all(axis=0)
    return np.where(unknown, np.nan, total)
