"""Public series from a fixed list of addresses, downloaded only on request and then kept."""

import hashlib
import http.client
import re
import time
import urllib.error
import urllib.request
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING
from urllib.parse import urlsplit

from calibration.replication import Hopkins, load_hopkins
from service.packing import pack, unpack
from service.settings import MEGABYTE, settings
from service.solving import result_store
from solvers.errors import EpieconError, InputError
from solvers.result import Progress, no_progress

if TYPE_CHECKING:
    from pandas import Series

Files = dict[str, bytes]

SILENCE_SECONDS = 10
FILE_SECONDS = 60
LARGEST_FILE = 20 * MEGABYTE


class DownloadError(EpieconError):
    """A public file could not be had."""


@dataclass(frozen=True)
class Address:
    public: str
    mirrored: str
    """Its path under EPIECON_DATA_MIRROR."""


@dataclass(frozen=True)
class Collection:
    """Files that are of use only together."""

    key: str
    title: str
    addresses: dict[str, Address]
    read: Callable[[Files], object]
    """Raises InputError if they are not what they should be."""

    @property
    def entry(self) -> str:
        # Not under the code's version, so that an upgrade needs no new download.
        return f"public-data:{self.key}:{','.join(self.addresses)}"

    def files(self) -> Files | None:
        """None until they are loaded."""
        data = result_store().get(self.entry)
        return None if data is None else unpack(data)


def fingerprint(files: Files) -> str:
    """Tells one download from another, since publishers revise their figures."""
    return hashlib.sha256(pack(files)).hexdigest()


def hopkins(files: Files) -> Hopkins:
    return load_hopkins(**files)


def us_series(files: Files) -> dict[str, "Series"]:
    """Daily new cases and index closes, and monthly consumption, dividends and unemployment."""
    from calibration.reading.values import read_values
    from calibration.seird.observed import combined_consumption

    return {
        "cases": read_values(files["cases"], "positiveIncrease"),
        "index": read_values(files["index"]),
        "consumption": combined_consumption(
            read_values(files["nondurables"]), read_values(files["services"])
        ),
        "dividends": read_values(files["shiller"], "Real Dividend"),
        "unemployment": read_values(files["unemployment"]),
    }


_GITHUB = "https://raw.githubusercontent.com"
_JHU = f"{_GITHUB}/CSSEGISandData/COVID-19"


def _release(day: str, commit: str) -> dict[str, Address]:
    folder = f"{_JHU}/{commit}/csse_covid_19_data/csse_covid_19_time_series"
    kinds = ("confirmed", "deaths", "recovered")
    names = {kind: f"time_series_covid19_{kind}_global.csv" for kind in kinds}
    lookup = "UID_ISO_FIPS_LookUp_Table.csv"
    return {
        **{kind: Address(f"{folder}/{name}", f"jhu/{day}/{name}") for kind, name in names.items()},
        "lookup": Address(f"{_JHU}/master/csse_covid_19_data/{lookup}", f"jhu/{lookup}"),
        "world_bank": Address(
            f"{_GITHUB}/datasets/population/010c27fedd1fdf6f54413dcc1792884d3e31e32c"
            "/data/population.csv",
            "jhu/worldbank_population.csv",
        ),
    }


def _fred(series: str, name: str = "") -> Address:
    public = f"https://fred.stlouisfed.org/graph/fredgraph.csv?id={series}"
    return Address(public, f"us-2020/{name or series}.csv")


def _dates_of_hopkins(files: Files) -> str:
    return hopkins(files).vintage


JHU_2020 = Collection(
    "jhu-2020",
    "Johns Hopkins, 27 March 2020",
    _release("2020-03-27", "d1ed7ef35690594a918ed5fe1ffb6a75266d2c1f"),
    _dates_of_hopkins,
)
JHU_2023 = Collection(
    "jhu-2023", "Johns Hopkins, 9 March 2023", _release("2023-03-09", "master"), _dates_of_hopkins
)
US_2020 = Collection(
    "us-2020",
    "US cases, market and economy",
    {
        "cases": Address(
            "https://covidtracking.com/data/download/national-history.csv",
            "us-2020/covidtracking_national_history.csv",
        ),
        "index": _fred("SP500", "sp500_daily_fred"),
        "nondurables": _fred("DNDGRA3M086SBEA"),
        "services": _fred("DSERRA3M086SBEA"),
        "unemployment": _fred("UNRATE"),
        "shiller": Address(
            f"{_GITHUB}/datasets/s-and-p-500/main/data/data.csv",
            "us-2020/shiller_sp500_monthly.csv",
        ),
    },
    us_series,
)
COLLECTIONS = (JHU_2020, JHU_2023, US_2020)


def loaded() -> list[Collection]:
    return [each for each in COLLECTIONS if each.files()]


def load(progress: Progress = no_progress) -> list[str]:
    """Downloads what is not kept yet. Returns a sentence for each cause of failure."""
    failed: dict[str, list[str]] = {}
    fetched: dict[Address, bytes] = {}
    for done, collection in enumerate(COLLECTIONS):
        with result_store().alone(collection.entry):
            if collection.files():
                continue
            try:
                for at, address in enumerate(collection.addresses.values()):
                    share = (done + at / len(collection.addresses)) / len(COLLECTIONS)
                    progress(share, f"Downloading {collection.title}")
                    fetched[address] = fetched.get(address) or _download(address)
                _keep(collection, {key: fetched[x] for key, x in collection.addresses.items()})
            except DownloadError as error:
                failed.setdefault(str(error), []).append(collection.title)
    return [f"{cause} Not loaded: {'; '.join(titles)}." for cause, titles in failed.items()]


def _keep(collection: Collection, files: Files) -> None:
    try:
        collection.read(files)
    except InputError as error:
        raise DownloadError(f"A download is not the table that was expected. {error}") from None
    if not result_store().set(collection.entry, pack(files)):
        raise DownloadError("The cache has no room for the downloads, or cannot be written.")


def _located(address: Address) -> tuple[str, str]:
    """Where to ask, and what to call that place."""
    if not (mirror := settings().data_mirror):
        return address.public, str(urlsplit(address.public).hostname)
    if not re.fullmatch(r"https?://[\w.:\[\]-]+(/[\w.~%/-]*)?", mirror, re.ASCII):
        # Not quoted, since it might hold a password.
        raise InputError("EPIECON_DATA_MIRROR must look like https://HOST/FOLDER.")
    return f"{mirror.rstrip('/')}/{address.mirrored}", "The data mirror"


def _download(address: Address) -> bytes:
    url, place = _located(address)
    name = address.mirrored.rpartition("/")[2]
    try:
        with urllib.request.urlopen(url, timeout=SILENCE_SECONDS) as response:
            return _receive(response, name)
    except urllib.error.HTTPError as error:
        raise DownloadError(f"{place} answered with error {error.code} for {name}.") from None
    except (OSError, ValueError, http.client.HTTPException) as error:
        silent = isinstance(getattr(error, "reason", error), TimeoutError)
        cause = f"did not answer in {SILENCE_SECONDS:g} seconds" if silent else "cannot be reached"
        raise DownloadError(
            f"{place} {cause}, so this server may be offline. Your own files work without it."
        ) from None


def _receive(response: http.client.HTTPResponse, name: str) -> bytes:
    data, deadline = bytearray(), time.monotonic() + FILE_SECONDS
    while part := response.read1(2**16):
        data += part
        if len(data) > LARGEST_FILE:
            raise DownloadError(f"{name} is over the limit of {LARGEST_FILE / MEGABYTE:g} MB.")
        if time.monotonic() > deadline:
            raise DownloadError(f"{name} took over {FILE_SECONDS:g} seconds to download.")
    if response.length:
        raise DownloadError(f"Only part of {name} arrived.")
    return bytes(data)
