"""The public US series, read plainly for the tests."""

from functools import cache

import numpy as np
import pandas as pd


@cache
def load(reference_data):
    def column(file, name=None):
        table = pd.read_csv(reference_data / "us-2020" / file, index_col=0)
        series = table[name] if name else table.iloc[:, 0]
        return series.set_axis(pd.to_datetime(series.index)).sort_index()

    goods, services = column("DNDGRA3M086SBEA.csv"), column("DSERRA3M086SBEA.csv")
    return {
        "cases": column("covidtracking_national_history.csv", "positiveIncrease"),
        "index": column("sp500_daily_fred.csv"),
        "consumption": goods**0.25 * services**0.75,
        "dividends": column("shiller_sp500_monthly.csv", "Real Dividend")[:"2023-06"],
        "unemployment": column("UNRATE.csv"),
    }


def monthly_changes(reference_data):
    series = load(reference_data)
    levels = [
        series[key]["2019-12":"2020-12"] for key in ("consumption", "dividends", "unemployment")
    ]
    return np.diff(np.log(levels)).T
