"""The charts of a study's report."""

import dataclasses
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from dash import html

from components import cards, layout
from components.chart import Band, Chart, Heat, Layer, Line, Points, Rule, Span
from components.palette import Colour
from components.traces import plain_text
from service.studies.goal_seek import MEETS_TARGET
from service.studies.report import Report, column_of, looks_constant, stretch
from service.studies.sheets import Sheet, rows_of, sheets_of
from service.studies.uncertainty import QUANTILES, indices_of
from solvers.parameter import Number
from solvers.quantity import Quantity
from solvers.result import Array, Columns, Result, Table

Colours = Mapping[str, Colour]
"""By column of the main paths, the colour that the model's own charts give it."""

MOST_BARS = 10
_CURRENT = "Current setting"
_NO_ANSWER = {"message": "No run gave an answer for this number."}
_TABLE = "study"


def charts_of(report: Report, colours: Colours) -> list[html.Section]:
    study = report.study
    others = [study.model.quantity(key) for key in study.model.headline if key != study.output.key]
    sheets = {key: _sheet(key, sheet) for key, sheet in sheets_of(report).items()}
    match study.kind:
        case "sweep":
            main = [_curve(report, each) for each in (study.output, *others)]
        case "heat-map":
            main = [_heat_map(report)]
        case "tornado":
            main = [_tornado(report)]
        case "goal-seek":
            main = [_curve(report, study.output)]
        case _:
            sheets.pop("sobol", None)
            spread = [_histogram(report), *_sobol(report)]
            main = [sheets.pop("quantiles"), *spread, *_bands(report, colours)]
    return [*main, *sheets.values()]


def _sheet(key: str, sheet: Sheet) -> html.Section:
    content = {"sheet": {"head": sheet.head, "rows": sheet.rows, "words": sheet.words}}
    return cards.frame(f"study-{key}-table", sheet.title, wide=True, content=content)


def _content(chart: Chart, quantities: Sequence[Quantity], columns: Columns) -> cards.Content:
    table = Table(_TABLE, "", tuple(quantities))
    return cards.content_of(chart, [table], Result({}, {_TABLE: columns}))


def _axis_of(parameter: Number, key: str) -> Quantity:
    return Quantity(key, parameter.label, parameter.unit, percent=parameter.percent)


def _keyed(quantity: Quantity, key: str) -> Quantity:
    return dataclasses.replace(quantity, key=key)


def _curve(report: Report, output: Quantity) -> html.Section:
    study, runs = report.study, report.tables["runs"]
    (parameter,) = study.parameters.values()
    x, y = runs[parameter.key], runs[column_of(study, output.key)]
    now, drawn = study.values[parameter.key], Line("y", output.label, Colour.POLICY)
    layers: list[Layer] = [drawn, Rule(lambda _: now, _CURRENT), *_unanswered(x, y)]
    columns = {"x": x, "y": y}
    answered = np.pad(np.isfinite(y), 1)
    if (lone := answered[1:-1] & ~answered[:-2] & ~answered[2:]).any():
        columns["lone"] = np.where(lone, y, np.nan)
        layers.append(Points("lone", "A lone answer", Colour.POLICY))
    if study.kind == "goal-seek":
        layers.append(Rule(study.options["target"], "Target", axis="y"))
        columns = _with_crossings(report, columns)
        layers.append(Points("met", "Meets the target", Colour.INFECTED))
    key, title = f"study-{output.key}", f"{output.label}, by {_inline(parameter.label)}"
    chart = Chart(
        key, title, _TABLE, "x", tuple(layers), x_log=parameter.log, wide=output is study.output
    )
    if np.isnan(y).all():
        return cards.frame_of(chart, _NO_ANSWER)
    quantities = [_axis_of(parameter, "x"), *(_keyed(output, key) for key in ("y", "lone", "met"))]
    content = _content(chart, quantities, columns)
    if looks_constant(output, y) and study.kind == "sweep":
        # Otherwise the axis would magnify rounding errors into a shape.
        level = layout.on_axis(output, float(np.nanmean(y)))
        reach = 0.1 * abs(level) or 1
        content["figure"]["layout"]["yaxis"]["range"] = [level - reach, level + reach]
    return cards.frame_of(chart, content)


def _inline(label: str) -> str:
    return label[0].lower() + label[1:] if label[1:2].islower() else label


def _unanswered(x: Array, y: Array) -> Iterator[Span]:
    edges = np.concatenate([x[:1], (x[:-1] + x[1:]) / 2, x[-1:]])
    turns = np.flatnonzero(np.diff(np.pad(np.isnan(y), 1)))
    for start, end in turns.reshape(-1, 2):
        yield Span(float(edges[start]), float(edges[end]), "No answer")


def _with_crossings(report: Report, columns: Columns) -> Columns:
    """Marks the answers, and breaks the line at each jump so that it is not seen to cross."""
    found = list(rows_of(report.tables["crossings"]))
    met = [row[end] for row in found if row["kind"] in MEETS_TARGET for end in ("low", "high")]
    if met:
        columns = columns | {"met": np.where(np.isin(columns["x"], met), columns["y"], np.nan)}
    jumps = [row["high"] for row in found if row["kind"] == "jump"]
    places = np.searchsorted(columns["x"], jumps)
    return {
        key: np.insert(column, places, jumps if key == "x" else np.nan)
        for key, column in columns.items()
    }


def _heat_map(report: Report) -> html.Section:
    study, runs, output = report.study, report.tables["runs"], report.study.output
    across, up = study.parameters.values()
    z = runs[column_of(study, output.key)]
    note = "Empty cells have no answer." if np.isnan(z).any() else ""
    layers = (Heat("y", "z", Colour.POLICY),)
    title = f"{output.label}, by {_inline(across.label)} and {_inline(up.label)}"
    chart = Chart(
        "study-map", title, _TABLE, "x", layers, x_log=across.log, y_log=up.log, note=note
    )
    chart = dataclasses.replace(chart, wide=True)
    if np.isnan(z).all():
        return cards.frame_of(chart, _NO_ANSWER)
    axes = [_axis_of(across, "x"), _axis_of(up, "y")]
    columns = {"x": runs[across.key], "y": runs[up.key], "z": z}
    content = _content(chart, [*axes, _keyed(output, "z")], columns)
    now = [study.values[key] for key in study.parameters]
    if all(each.holds(value) for each, value in zip(study.ranges, now, strict=True)):
        x, y = ([layout.on_axis(axis, value)] for axis, value in zip(axes, now, strict=True))
        marker = {"color": Colour.INFECTED, "size": 10, "line": {"color": "#fff", "width": 1.5}}
        mark = {"type": "scatter", "mode": "markers", "name": _CURRENT, "marker": marker}
        content["figure"]["data"].append(mark | {"x": x, "y": y, "hoverinfo": "name"})
    return cards.frame_of(chart, content)


def _bars(
    names: Sequence[str], size: Quantity, series: Mapping[str, tuple[Colour, Array]], mode: str
) -> dict[str, Any]:
    """Horizontal bars, the first name at the top."""
    traces = [
        {
            "type": "bar",
            "orientation": "h",
            "name": name,
            "y": list(names),
            "x": [
                None if np.isnan(each) else layout.on_axis(size, each) for each in sizes.tolist()
            ],
            "marker": {"color": colour},
            "hovertemplate": "%{x:.3~g}",
        }
        for name, (colour, sizes) in series.items()
    ]
    up = layout.axis("y", Quantity("", "Parameter"))
    up |= {"type": "category", "autorange": "reversed", "dtick": 1, "showgrid": False}
    frame = layout.frame(layout.axis("x", size), up | {"ticklabelstandoff": 6}, "y unified")
    frame |= {"barmode": mode, "bargap": 0.3, "shapes": [layout.rule("x", 0, "solid")]}
    return {"data": traces, "layout": frame}


def _bar_name(parameter: Number, *more: str) -> str:
    return "<br>".join(map(plain_text, [*textwrap.wrap(parameter.label, 30), *more]))


def _tornado(report: Report) -> html.Section:
    study, output = report.study, report.study.output
    table, now = report.tables["tornado"], report.summary[output.key]
    title = f"What moves {_inline(output.label)}"
    if now is None:
        words = "The current setting has no answer to measure changes from. The table has the ends."
        return cards.frame("study-tornado", title, wide=True, content={"message": words})
    shown = {key: column[:MOST_BARS] for key, column in table.items()}
    names = [
        _bar_name(
            each := study.parameters[row["parameter"]], stretch(each, row["low"], row["high"])
        )
        for row in rows_of(shown)
    ]
    low, high = shown["output_at_low"] - now, shown["output_at_high"] - now
    label = f"Change from {output.show(now)}"
    size = Quantity("", label, "percentage points" * output.percent, money=output.money)
    scale = 100 if output.percent else 1
    series = {
        "At the low end of its range": (Colour.POLICY, scale * low),
        "At the high end": (Colour.INFECTED, scale * high),
    }
    # Two bars on the same side would hide one another.
    figure = _bars(names, size, series, "group" if (low * high > 0).any() else "overlay")
    note = "Each parameter moves alone, with the others as they are."
    if len(table["parameter"]) > MOST_BARS:
        note += f" These are the {MOST_BARS} largest; the table has all."
    return _sized(cards.frame("study-tornado", title, note, True, {"figure": figure}), len(names))


def _sized(card: html.Section, bars: int) -> html.Section:
    card.style = {"--plot-height": f"{max(264, 60 + 48 * bars)}px"}  # type: ignore[attr-defined]
    return card


def _histogram(report: Report) -> html.Section:
    study, output = report.study, report.study.output
    drawn = report.tables["runs"][column_of(study, output.key)][: study.options["draws"]]
    answers, title = drawn[np.isfinite(drawn)], f"Spread of {_inline(output.label)}"
    if not answers.size or looks_constant(output, answers):
        same = {"message": f"Every answer is {output.show(answers[0])}."} if answers.size else None
        return cards.frame("study-spread", title, content=same or _NO_ANSWER)
    counts, edges = np.histogram(answers, bins=min(round(answers.size**0.5) + 4, 40))
    bars = {
        "type": "bar",
        "name": "Draws",
        "x": [layout.on_axis(output, each) for each in ((edges[:-1] + edges[1:]) / 2).tolist()],
        "y": counts.tolist(),
        "marker": {"color": Colour.POLICY},
        "hovertemplate": "%{y}",
    }
    across = layout.axis("x", output) | {"hoverformat": ".3~g"}
    frame = layout.frame(across, layout.axis("y", Quantity("", "Draws"))) | {"bargap": 0.06}
    if (now := report.summary[output.key]) is not None:
        rule = layout.rule("x", layout.on_axis(output, now), layout.RULE_DASHES[0])
        frame["shapes"] = [rule | {"name": _CURRENT, "showlegend": True, "layer": "above"}]
    return cards.frame("study-spread", title, content={"figure": {"data": [bars], "layout": frame}})


def _sobol(report: Report) -> Iterator[html.Section]:
    study = report.study
    if not (indices := indices_of(report.tables["sobol"], study.output.key)):
        return
    names = [_bar_name(study.parameters[key]) for key in indices["parameter"]]
    parts = {
        "first_order": ("Alone", Colour.SUSCEPTIBLE),
        "total": ("With interactions", Colour.DEATHS),
    }
    series = {name: (colour, indices[key]) for key, (name, colour) in parts.items()}
    figure = _bars(names, Quantity("", "Share of the variance", percent=True), series, "group")
    for trace, key in zip(figure["data"], parts, strict=True):
        trace["hovertemplate"] += "%"
        trace["error_x"] = {
            "array": (100 * (indices[f"{key}_high"] - indices[key]).clip(0)).tolist(),
            "arrayminus": (100 * (indices[key] - indices[f"{key}_low"]).clip(0)).tolist(),
            "color": Colour.REFERENCE,
            "thickness": 1.2,
            "width": 3,
        }
    note = (
        "First-order and total Sobol indices. Whiskers are 90% intervals; more draws narrow them."
    )
    title = sheets_of(report)["sobol"].title
    card = cards.frame("study-sobol", title, note, content={"figure": figure})
    yield _sized(card, len(names)) if len(names) > 4 else card


def _bands(report: Report, colours: Colours) -> Iterator[html.Section]:
    study, bands = report.study, report.tables["bands"]
    paths, table = study.model.paths, study.model.table(study.model.paths.table)
    for key in dict.fromkeys(bands["path"].tolist() if bands else ()):
        columns = {name: column[bands["path"] == key] for name, column in bands.items()}
        quantity, colour = table.column(key), colours.get(key, Colour.POLICY)
        layers: list[Layer] = [
            Band("p5", "p95", "90% of draws", colour),
            Band("p25", "p75", "50% of draws", colour),
            Line("median", "Median", colour),
        ]
        if np.isfinite(columns["current"]).any():
            layers.append(Line("current", _CURRENT, Colour.REFERENCE, "dash"))
        note = "Quantiles at each date: no one draw need follow a band's edge."
        if (count := columns["draws"][0]) < study.options["draws"]:
            note += f" Only {count:,} of the {study.options['draws']:,} draws have this path."
        chart = Chart(f"study-{key}", quantity.label, _TABLE, paths.time, tuple(layers), note=note)
        series = [_keyed(quantity, name) for name in (*QUANTILES, "current")]
        yield cards.frame_of(chart, _content(chart, [table.column(paths.time), *series], columns))
