"""Finds where a table starts, below any title, and which way its dates run."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from calibration.reading.dates import is_date, is_date_name
from calibration.reading.grid import Row
from calibration.reading.names import fold, tidy
from calibration.reading.numbers import is_number

_LOOK_AHEAD = 8
_LOOK_BACK = 4


@dataclass(frozen=True)
class Header:
    line: int
    """The table's rows are those after this line."""
    names: list[str]
    dates_down: tuple[int, ...] = ()
    """The columns that hold dates."""
    dates_across: tuple[int, ...] = ()
    """The columns that are headed by a date."""


HeaderFinder = Callable[[list[Row]], Header | None]


def dated_header(head: list[Row], date_column: str | None = None) -> Header | None:
    named: set[int] = set()
    for at, (line, cells) in enumerate(head):
        below = [row for _, row in head[at + 1 : at + _LOOK_AHEAD]]
        if len(cells) < 2:
            continue
        if across := _dates_across(cells, below):
            return Header(line, column_names(cells), dates_across=across)
        down = tuple(
            column
            for column in range(len(cells))
            if _starts_dates([cells, *below], column, numbers=column in named)
        )
        if down:
            # "Cases to date" holds numbers that could pass for a spreadsheet's dates.
            spelt = tuple(column for column in down if is_date(cells[column]))
            down = down if date_column else spelt or down
            return _header_above(head[:at], head[at], down, date_column)
        named.update(column for column, cell in enumerate(cells) if _names_dates(cell, date_column))
    return None


def column_names(cells: Sequence[object]) -> list[str]:
    return [tidy(cell) or f"column {at + 1}" for at, cell in enumerate(cells)]


def _names_dates(cell: object, date_column: str | None) -> bool:
    return fold(cell) == fold(date_column) if date_column else is_date_name(cell)


def _starts_dates(rows: list[list[object]], column: int, numbers: bool) -> bool:
    def dated(row: list[object]) -> bool:
        return column < len(row) and is_date(row[column], numbers)

    if not dated(rows[0]):
        return False
    # "Exported, 2024-01-31" above a table is followed by the header, not by another record.
    if len(rows) > 1 and not dated(rows[1]) and not any(map(is_number, rows[1])):
        return False
    return 2 * sum(map(dated, rows)) > len(rows)


def _dates_across(cells: list[object], below: list[list[object]]) -> tuple[int, ...]:
    columns = [at for at, cell in enumerate(cells) if is_date(cell)]
    if len(columns) < 3:
        columns = [at for at, cell in enumerate(cells) if is_date(cell, numbers=True)]
        serials = [int(tidy(cells[at])[:5]) for at in columns if tidy(cells[at])[:5].isdecimal()]
        steps = [abs(later - earlier) for earlier, later in pairwise(serials)]
        if len(steps) < 4 or max(steps) > 31:
            return ()
    if any(columns[0] < len(row) and is_date(row[columns[0]]) for row in below):
        return ()
    return tuple(columns)


def _header_above(
    above: list[Row], first: Row, down: tuple[int, ...], date_column: str | None
) -> Header:
    width = len(first[1])
    labels = [row for row in above if not any(map(is_number, row[1][1:]))] or above

    def merit(row: Row) -> tuple[bool, int, int]:
        line, cells = row
        distinct = len({fold(cell) for cell in cells} - {""})
        names_dates = any(_names_dates(cells[at], date_column) for at in down if at < len(cells))
        # Of equally good rows the first wins, since units stand below the names.
        return names_dates and 2 * distinct > width, distinct, -line

    candidates = [
        row
        for row in labels[-_LOOK_BACK:]
        if 2 * merit(row)[1] >= sum(tidy(cell) != "" for cell in first[1])
        and not any(is_date(cell) for cell in row[1])
    ]
    if not candidates:
        return Header(first[0] - 1, column_names([""] * width), dates_down=down)
    line, cells = max(candidates, key=merit)
    padding = max(down) + 1 - len(cells)
    return Header(line, column_names([*cells, *[""] * padding]), dates_down=down)
