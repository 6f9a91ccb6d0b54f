"""The pages in Chromium.

Times run from a key press on the first slider to the frame after the last chart is redrawn. The
floor is a bare Dash app that returns the same charts, ready-made, with no solve.
"""

import itertools
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import Browser, Page, Request, sync_playwright

from benchmarks.chromium import find_chromium
from benchmarks.measure import Measurement, duration
from benchmarks.servers import serving
from pages.catalogue import model_pages

_BARE = (sys.executable, "-m", "benchmarks.baselines.bare_dash")
_PRESSES = 12
_DRAG_SECONDS = 4
_FINAL = ".model-page[data-state=final]"

_WATCH = """() => {
    const plots = [...document.querySelectorAll(".js-plotly-plot")];
    let pressed, waiting, finish;
    window.redraws = 0;
    for (const drawn of ["plotly_react", "plotly_animated"]) plots[0].on(drawn, () => redraws++);
    addEventListener("keydown", (event) => {
        [pressed, waiting] = [event.timeStamp, new Set(plots)];
        window.delay = new Promise((resolve) => (finish = resolve));
    }, true);
    for (const plot of plots) plot.on("plotly_react", () => {
        if (waiting?.delete(plot) && !waiting.size) {
            requestAnimationFrame(() => setTimeout(() => finish(performance.now() - pressed)));
        }
    });
}"""


def run() -> Iterator[Measurement]:
    with (
        tempfile.TemporaryDirectory() as folder,
        serving(folder) as ours,
        serving(folder, _BARE) as bare,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(executable_path=find_chromium())
        for model_id, declared in model_pages().items():
            page, fetched = _open(browser, f"{ours.url}/{model_id}", _FINAL)
            megabytes = sum(each.sizes()["responseBodySize"] for each in fetched) / 1e6
            floor, _ = _open(browser, f"{bare.url}/{model_id}", ".js-plotly-plot .trace")
            yield _key_presses(model_id, page, floor)
            floor.context.close()
            yield from _drag(model_id, declared.front[0], page, fetched)
            page.context.close()
            yield Measurement(f"{model_id}: first load", "compressed", "", megabytes, "MB", None, 2)


def _open(browser: Browser, url: str, ready: str) -> tuple[Page, list[Request]]:
    page = browser.new_context(viewport={"width": 1440, "height": 900}).new_page()
    fetched: list[Request] = []
    page.on("requestfinished", lambda request: fetched.append(request))
    page.goto(url)
    page.wait_for_selector(ready, state="attached")
    page.wait_for_timeout(1500)
    page.evaluate(_WATCH)
    return page, fetched


def _key_presses(model_id: str, page: Page, floor: Page) -> Measurement:
    """Each press gives a setting that is not stored, so each one is solved."""
    delays: dict[Page, list[float]] = {page: [], floor: []}
    for _, each in itertools.product(range(_PRESSES + 1), delays):
        each.get_by_role("slider").first.press("ArrowRight")
        delays[each].append(each.evaluate("delay") / 1e3)
        page.wait_for_selector(_FINAL)
        each.wait_for_timeout(200)
    ours, bare = (statistics.median(times[1:]) for times in delays.values())
    task = f"{model_id}: key press to redrawn charts"
    baseline = f"bare Dash: {duration(bare)}"
    return Measurement(task, duration(ours), baseline, ours / bare, "× the floor", at_most=1.3)


def _drag(model_id: str, key: str, page: Page, fetched: list[Request]) -> Iterator[Measurement]:
    page.get_by_role("slider").first.hover()
    thumb = page.get_by_role("slider").first.bounding_box()
    assert thumb
    page.mouse.down()
    fetched.clear()
    page.evaluate("redraws = 0")
    start = time.perf_counter()
    while (elapsed := time.perf_counter() - start) < _DRAG_SECONDS:
        page.mouse.move(thumb["x"] + 60 * abs(elapsed % 2 - 1) - 30, thumb["y"] + 8)
        time.sleep(1 / 60)
    redraws = page.evaluate("redraws")
    replies = [reply for each in fetched if each.post_data and (reply := each.response())]
    page.mouse.up()
    released = float(page.input_value(f"#entry-{key}"))
    page.wait_for_selector(_FINAL)
    shown = float(parse_qs(urlsplit(page.url).query)[key][0])
    ending = "ends on" if abs(shown / released - 1) < 1e-5 else "**does not end on**"
    words = f"{ending} the released value"
    yield Measurement(f"{model_id}: drag", words, "", redraws / elapsed, "redraws a second", 5)
    raw = max(len(reply.body()) for reply in replies) / 1e3
    sent = max(reply.request.sizes()["responseBodySize"] for reply in replies) / 1e3
    task = f"{model_id}: size of a redraw"
    yield Measurement(task, f"{sent:.0f} kB once compressed", "", raw, "kB", at_most=100)
