"""A study's report on the page: its sentence, warnings, charts and downloads."""

import json
import uuid

from dash import html

from components import cards
from components.elements import button, notice, with_data
from components.study_charts import Colours, charts_of
from service.studies.report import Report, setting
from service.studies.sheets import rows_of

_MOST_OFFERS = 4
_DOWNLOADS = {
    "tornado": "Ranking",
    "quantiles": "Quantiles",
    "bands": "Bands",
    "sobol": "Sobol indices",
    "crossings": "Answers",
    "runs": "Every run",
    "problems": "Problems",
}


def result_of(report: Report, colours: Colours) -> html.Div:
    offers = _offers(report)
    downloads = [
        button(f"{_DOWNLOADS[key]} (CSV)", "study-csv", kind="small", **with_data(table=key))
        for key in tables_with_rows(report)
    ]
    return html.Div(
        [
            html.P(report.sentence, className="study-sentence", role="status"),
            html.Div([*offers, *downloads], className="study-tools"),
            notice(report.warnings, "warning"),
            cards.grid(charts_of(report, colours)),
        ],
        # A new id makes React build it afresh, rather than reuse what the scripts have drawn.
        id=f"study-{uuid.uuid4().hex}",
        disable_n_clicks=True,
        className="study-report",
    )


def tables_with_rows(report: Report) -> list[str]:
    return [key for key, table in report.tables.items() if any(map(len, table.values()))]


def _offers(report: Report) -> list[html.Button]:
    """Buttons that move the slider to a goal seek's answers."""
    parameter = report.study.ranges[0].parameter
    crossings = rows_of(report.tables.get("crossings", {}))
    return [
        button(
            f"Set the slider to {setting(parameter, value)}",
            "study-apply",
            kind="small primary",
            **with_data(values=json.dumps({parameter.key: value})),
        )
        for value in [row["low"] for row in crossings if row["kind"] == "root"][:_MOST_OFFERS]
    ]
