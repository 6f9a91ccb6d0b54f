"""One series, written in many ways, reads back the same."""

import csv
import datetime as dt
import io
import random

import openpyxl
import pytest

from calibration.reading.cases import read_cases
from calibration.reading.options import ReadOptions
from tests.calibration.samples import day

DATES = [
    str,
    lambda date: f"{date:%d/%m/%Y}",
    lambda date: f"{date.month}/{date.day}/{date:%y}",
    lambda date: f"{date:%d.%m.%Y}",
    lambda date: f"{date:%y/%m/%d}",
    lambda date: f"{date:%Y/%m/%d} 17:00:00",
    lambda date: f"{date}T23:30:00-05:00",
    lambda date: f"{date:%d-%b-%y}",
    lambda date: f"{date:%A, %B} {date.day}, {date.year}",
    lambda date: f"{date:%Y%m%d}",
    lambda date: f"{date.year}-{date.month}-{date.day}",
    lambda date: str((date - dt.date(1899, 12, 30)).days),
]
NUMBERS = [
    str,
    "{:.1f}".format,
    "{:,}".format,
    "{:.9e}".format,
    lambda value: f"{value:,}".replace(",", "."),
    lambda value: f"{value:,.2f}".translate(str.maketrans(",.", ".,")),
    lambda value: f"{value:,}".replace(",", "\xa0"),
    lambda value: f"{value:,}".replace(",", "'"),
]
PLACES = [
    ("Côte d'Ivoire", "cp1252"),
    ("Łódź", "cp1250"),
    ("Москва", "cp1251"),
    ("湖北", "gb18030"),
    ("NA", "ascii"),
    ("Korea, South", "ascii"),
]


def table(chance, place, dates, own, other):
    shape = chance.choice(["long", "dates across", "regions across"])
    if shape == "dates across":
        return [["Country", *dates], ["Elsewhere", *other], [place, *own]]
    if shape == "regions across":
        return [["Date", place, "Elsewhere"], *map(list, zip(dates, own, other, strict=True))]
    spell = chance.choice([str, str.upper, " {} ".format])
    rows = [
        [date, name, value]
        for name, values in ((place, own), ("Elsewhere", other))
        for date, value in zip(dates, values, strict=True)
    ]
    chance.shuffle(rows)
    order = chance.sample(range(3), 3)
    header = list(map(spell, ["Date", "Country", "Cases"]))
    return [[row[at] for at in order] for row in [header, *rows]]


def decorated(chance, rows):
    if chance.random() < 0.4:
        rows.insert(2, [])
    if chance.random() < 0.4:
        rows = [["Cases, by day"], ["Exported", "2024-01-31"], [], *rows]
    if chance.random() < 0.4:
        rows += [[], ["Source: made up in 2024, for tests"]]
    return rows


def as_text(chance, rows, code_page):
    text = io.StringIO()
    csv.writer(
        text,
        delimiter=chance.choice(",;\t|"),
        lineterminator=chance.choice(["\n", "\r\n", "\r"]),
        quoting=chance.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    ).writerows(rows)
    legacy = [] if "\xa0" in text.getvalue() and code_page in ("ascii", "gb18030") else [code_page]
    return text.getvalue().encode(
        chance.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", *legacy])
    )


def as_workbook(rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Notes come first"])
    sheet = book.create_sheet("Data")
    for row in rows:
        sheet.append(row)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize("batch", range(10))
def test_any_spelling_gives_the_same_series(batch):
    for seed in range(40 * batch, 40 * batch + 40):
        chance = random.Random(seed)
        new = [chance.randint(1, 900) for _ in range(35)]
        totals = [sum(new[: at + 1]) for at in range(35)]
        counts = chance.choice(["daily", "cumulative"])
        workbook = seed % 8 == 0
        spell_date = chance.choice(DATES + 6 * workbook * [lambda date: date])
        spell_number = chance.choice(NUMBERS + 6 * workbook * [int])
        place, code_page = chance.choice(PLACES)
        own = list(map(spell_number, new if counts == "daily" else totals))
        dates = [spell_date(day(at)) for at in range(35)]
        rows = decorated(chance, table(chance, place, dates, own, own[::-1]))
        data = as_workbook(rows) if workbook else as_text(chance, rows, code_page)

        series = read_cases(data, ReadOptions(counts=counts), [place]).series(place)

        assert series.cases.tolist() == totals, seed
        assert series.dates.tolist() == [day(at) for at in range(35)], seed
