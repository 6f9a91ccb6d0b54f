"""Finds the browser that tests and benchmarks drive."""

import os
import shutil

_NAMES = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
)


def find_chromium() -> str | None:
    chosen = os.environ.get("EPIECON_TEST_BROWSER")
    return next(filter(None, map(shutil.which, [chosen] if chosen else _NAMES)), None)
