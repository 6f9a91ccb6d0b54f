"""The publishers' own files, against values looked up with pandas alone."""

import pandas as pd
import pytest

from calibration.reading.cases import read_cases
from calibration.reading.options import ReadOptions
from calibration.reading.population import read_populations
from calibration.reading.values import read_values

JHU = "jhu/{}/time_series_covid19_confirmed_global.csv"
DAY = "2020-03-25"


def on_day(series, day=DAY):
    return series.cases[series.dates.astype(str) == day].item()


@pytest.mark.parametrize(
    ("path", "layout", "cases", "population"),
    [
        (JHU.format("2020-03-27"), "Johns Hopkins", 74386, None),
        (JHU.format("2023-03-09"), "Johns Hopkins", 74386, None),
        ("layouts/owid-covid-data.csv", "Our World in Data", 74386, 60461828),
        # These two date each report a day later.
        ("layouts/WHO-COVID-19-global-data.csv", "World Health Organization", 69176, None),
        ("layouts/ecdc_casedistribution.csv", "ECDC", 69176, 60359546),
    ],
)
def test_italy_in_each_layout(reference_data, path, layout, cases, population):
    file = read_cases(reference_data / path)
    series = file.series("italy")
    assert (file.layout.name, on_day(series), series.population) == (layout, cases, population)
    assert not any(each.serious for each in series.repairs)


@pytest.mark.parametrize("name", ["WHO-COVID-19-global-data.csv", "ecdc_casedistribution.csv"])
def test_na_is_namibia(reference_data, name):
    assert read_cases(reference_data / "layouts" / name).series("NA").region == "Namibia"


def test_provinces_and_states_add_up(reference_data):
    path = reference_data / JHU.format("2020-03-27")
    totals, file = pd.read_csv(path).groupby("Country/Region")["3/27/20"].sum(), read_cases(path)
    assert {name: file.series(name).cases[-1] for name in file.regions} == totals.to_dict()
    assert file.series("Hubei").cases[-1] == 67801

    path = reference_data / "layouts/nyt_us-states.csv"
    assert (
        on_day(read_cases(path).series("US")) == pd.read_csv(path).query("date == @DAY").cases.sum()
    )


def test_canada_is_not_added_to_its_provinces(reference_data):
    path = reference_data / "layouts/canada_covid19-download.csv"
    assert read_cases(path).series("Canada").cases[-1] == 228542
    assert read_cases(path, ReadOptions(sum_over=["prname"])).series().cases[-1] == 228542


def test_indias_daily_and_total_columns_agree(reference_data):
    path = reference_data / "layouts/india_case_time_series.csv"
    daily = read_cases(path, ReadOptions(count_column="daily confirmed")).series()
    assert on_day(daily) == on_day(read_cases(path).series()) == 657


@pytest.mark.parametrize("suffix", ["", "_2020-12-01"])
def test_covid_tracking(reference_data, suffix):
    path = reference_data / f"us-2020/covidtracking_national_history{suffix}.csv"
    frame = pd.read_csv(path, parse_dates=["date"], index_col="date")
    assert on_day(read_cases(path).series(), "2020-11-15") == frame.positive["2020-11-15"]


@pytest.mark.parametrize(
    ("name", "column", "last_date", "last_value"),
    [
        ("sp500_daily_fred", None, "2026-02-11", 6941.47),
        ("vix_daily", None, "2026-07-23", 18.7),
        ("UNRATE", None, "2024-11-01", 4.2),
        ("DNDGRA3M086SBEA", None, "2023-10-01", 120.79),
        ("shiller_sp500_monthly", None, "2026-06-01", 7450.03),
        ("shiller_sp500_monthly", "dividend", "2023-06-01", 68.71),
    ],
)
def test_market_series(reference_data, name, column, last_date, last_value):
    series = read_values(reference_data / f"us-2020/{name}.csv", column)
    assert (series.index[-1], series.iloc[-1]) == (pd.Timestamp(last_date), last_value)
    assert (series > 0).all()


def test_population_tables(reference_data):
    lookup = read_populations(reference_data / "jhu/UID_ISO_FIPS_LookUp_Table.csv")
    assert lookup.find("Georgia", 2020) == 3989175
    assert lookup.find("Georgia", 2020, subnational=True) == 10617423
    bank = read_populations(reference_data / "jhu/worldbank_population.csv")
    assert bank.find("Korea, South", 2015) == 51014947
    assert bank.find("Georgia", 2015, subnational=True) is None
