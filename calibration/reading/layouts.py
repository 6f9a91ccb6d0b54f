"""The publishers' layouts that need no options, and what column names suggest in any other."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from calibration.reading.names import fold, label_key, words


@dataclass(frozen=True, kw_only=True)
class Layout:
    """Columns are named in folded form. All of ``marks`` must be present; others may not be."""

    name: str
    marks: tuple[str, ...]
    date: str = ""
    count: str = ""
    counts: str = "cumulative"
    region: str = ""
    also_named_in: tuple[str, ...] = ()
    """Other columns in which to look for a region."""
    parts: tuple[str, ...] = ()
    """Columns whose rows are known not to overlap."""
    whole: str = ""
    """The region that all rows add up to."""
    blank_for_totals: str = ""
    """A column that is empty where a region is a group of others."""
    deaths: str = ""
    recovered: str = ""
    population: str = ""


def _owid(region: str, code: str) -> Layout:
    return Layout(
        name="Our World in Data",
        marks=(region, "date", "totalcases", "newcases", "totalcasespermillion"),
        date="date",
        count="totalcases",
        region=region,
        also_named_in=(code,),
        blank_for_totals="continent",
        deaths="totaldeaths",
        population="population",
    )


LAYOUTS = (
    Layout(
        name="Johns Hopkins (US counties)",
        marks=("admin2", "provincestate", "combinedkey", "uid"),
        region="provincestate",
        also_named_in=("combinedkey",),
        parts=("provincestate", "combinedkey"),
        whole="US",
        population="population",
    ),
    Layout(
        name="Johns Hopkins",
        marks=("provincestate", "countryregion", "lat", "long"),
        region="countryregion",
        also_named_in=("provincestate",),
        parts=("provincestate",),
    ),
    _owid("location", "isocode"),
    _owid("country", "code"),
    Layout(
        name="World Health Organization",
        marks=("datereported", "country", "cumulativecases"),
        date="datereported",
        count="cumulativecases",
        region="country",
        also_named_in=("countrycode",),
        deaths="cumulativedeaths",
    ),
    Layout(
        name="ECDC",
        marks=("daterep", "cases", "countriesandterritories"),
        date="daterep",
        count="cases",
        counts="daily",
        region="countriesandterritories",
        also_named_in=("geoid", "countryterritorycode"),
        deaths="deaths",
        population=r"popdata\d+",
    ),
    Layout(
        name="New York Times",
        marks=("date", "state", "fips", "cases", "deaths"),
        date="date",
        count="cases",
        region="state",
        also_named_in=("county",),
        parts=("state", "county"),
        whole="US",
        deaths="deaths",
    ),
    Layout(
        name="COVID Tracking Project",
        marks=("date", "positive", "positiveincrease"),
        date="date",
        count="positive",
        region="state",
        parts=("state",),
        whole="US",
        deaths="death",
        recovered="recovered",
    ),
)

_CASES = re.compile(r"case|conf|positiv|infect|\bcas[io]?s?\b|falle|\bfall\b|случа|确诊|感染|확진")
_DEATHS = re.compile(r"death|deceas|\bdead\b|deces|deced|todes|\btote|muert|fallec|obito")
_RECOVERED = re.compile(r"recover|guarit|genesen|recuper|gueri")
_DERIVED = re.compile(
    r"rate|ratio|percent|\bper\b|pct|avg|average|mean|smooth|incidence|\d|activ|current|"
    r"hosp|icu|test(?!ed pos)|probab|suspect"
)
_CUMULATIVE = re.compile(r"cum|total|kumul|gesamt|to date")
_DAILY = re.compile(r"\bnew|daily|increase|today|weekly|\b(nuov|nuev|nouv|neu|novos)")
_POPULATION = re.compile(r"(total ?)?(pop|population|popdata|einwohner|poblacion) ?(total|\d{4})?")
_COUNTRY = re.compile(r"countr|nation|location|entity|\b(land|pais|pays)\b")
_SUBNATIONAL = re.compile(
    r"state|provin|prname|county|district|canton|prefect|municip|city|bundesland|depart"
)
_PLACE = re.compile(r"region|area|place|territor|geo")
_CODE = re.compile(r"code|\bid\b|iso|abbr")
_TOTAL = re.compile(
    r"(grand |sub)?totale?s?|total .*|.* total|all|all .*|both|both sexes|overall|national|"
    r"nationwide|world|sum|gesamt|insgesamt|todos|tous|ensemble"
)


def recognise(columns: Sequence[str], dates_across: bool) -> Layout | None:
    folded = set(map(fold, columns))
    fitting = (
        layout
        for layout in LAYOUTS
        if folded.issuperset(layout.marks) and dates_across == (not layout.date)
    )
    return next(fitting, None)


def measure(name: str) -> str | None:
    """Which of cases, deaths, recovered and population a column's name promises."""
    text = re.sub(r"covid ?19|cov ?2", "", words(name))
    if _POPULATION.fullmatch(text):
        return "population"
    kinds = (("deaths", _DEATHS), ("recovered", _RECOVERED), ("cases", _CASES))
    found = (kind for kind, pattern in kinds if pattern.search(text))
    return None if _DERIVED.search(text) else next(found, None)


def counts_by_name(name: str) -> str | None:
    text = words(name)
    # A column may be named after a place: New York, Cumbria.
    counts_people = any(each.search(text) for each in (_CASES, _DEATHS, _RECOVERED))
    if not (counts_people or re.fullmatch(r"(new|daily|weekly|cum|cumulative)( counts?)?", text)):
        return None
    cumulative, daily = _CUMULATIVE.search(text), _DAILY.search(text)
    return None if bool(cumulative) == bool(daily) else "daily" if daily else "cumulative"


def place_rank(name: str) -> int | None:
    """Lower for a column likelier to be the regions; None if it does not sound like places."""
    text = words(name)
    for rank, pattern in enumerate((_COUNTRY, _PLACE, _SUBNATIONAL)):
        if pattern.search(text):
            return rank + (3 if _CODE.search(text) else 0)
    return None


def is_subnational(name: str) -> bool:
    return bool(_SUBNATIONAL.search(words(name)) or words(name) == "combined key")


def is_total(label: str) -> bool:
    # "Total tests" is another measure, and "All other" a remainder.
    key = label_key(label)
    other = (
        _CASES.search(key) or _DEATHS.search(key) or re.search("test|hosp|vacc|recov|other", key)
    )
    return bool(_TOTAL.fullmatch(key)) and not other
