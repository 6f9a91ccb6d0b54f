import csv
from pathlib import Path

from playwright.sync_api import expect

import epiecon
from benchmarks.servers import wait_until
from tests.browser.driver import (
    PHONE,
    box,
    link_keys,
    open_model,
    open_tab,
    serious_findings,
    settled,
    type_value,
)
from tests.service.studies.test_batches import is_alive


def field(page, name):
    return page.locator(f".study-form [name={name}]")


def fill(page, **texts):
    for name, text in texts.items():
        field(page, name.replace("_", "-")).fill(text)


def expect_study(page, result):
    expect(page.locator(".study-sentence")).to_have_text(result.sentence)
    page.wait_for_selector(".study-report .plot .main-svg")
    settled(page)
    expect(page.locator(".study-stale")).to_be_hidden()


def downloaded(page, table):
    with page.expect_download() as download:
        page.click(f"[data-action=study-csv][data-table={table}]")
    return list(csv.DictReader(Path(download.value.path()).read_text("utf-8-sig").splitlines()))


def test_a_sweep_is_run_downloaded_outdated_and_shared(server, page, new_page):
    open_model(page, f"{server.url}/sir-markets")
    expect(page.locator("#study-panel")).to_be_empty()
    open_tab(page, "sensitivity")
    field(page, "parameter-0").select_option("infectious_days")
    fill(page, low_0="99", points="5")
    field(page, "run").click()
    expect(page.locator(".study-form .problem")).to_contain_text("“99” cannot be used")
    fill(page, low_0="6")
    field(page, "low-0").press("Enter")
    asked = {"vary": {"infectious_days": (6, 30)}, "points": 5}
    result = epiecon.sweep("sir-markets", **asked)
    expect_study(page, result)
    peaks = [float(row["peak_no_policy"]) for row in downloaded(page, "runs")]
    assert peaks == result.tables["runs"]["peak_no_policy"].tolist()

    asked["output"] = "peak_optimal"
    field(page, "output").select_option("peak_optimal")
    expect_study(page, epiecon.sweep("sir-markets", **asked))

    type_value(page, "transmission_rate", "0.4")
    expect(page.locator(".study-stale")).to_contain_text("The sliders have moved")
    page.click("[data-action=study-run]")
    result = epiecon.sweep("sir-markets", **asked, transmission_rate=0.4)
    expect_study(page, result)
    assert link_keys(page)["study.vary"] == "infectious_days:6:30"

    sweeps, misses = (server.log.count(each) for each in ("sir-markets/sweep", "cache=miss"))
    other = new_page()
    other.goto(page.url)
    expect_study(other, result)
    expect(field(other, "low-0")).to_have_value("6")
    assert server.log.count("sir-markets/sweep") == sweeps + 1
    assert server.log.count("cache=miss") == misses


def test_a_bad_link_then_a_tornado_a_map_and_a_goal_seek(server, page):
    page.goto(f"{server.url}/sir-markets?study=sweep&study.pionts=5")
    expect(page.locator(".study-refused")).to_contain_text("'study.pionts' is not a setting")

    field(page, "tornado").click()
    type_value(page, "infectious_days", "20")
    expect(field(page, "low-1")).to_have_value("16")
    field(page, "add-all").click()
    field(page, "run").click()
    expect_study(page, epiecon.tornado("sir-markets", infectious_days=20))
    assert "study.pionts" not in link_keys(page)

    field(page, "heat-map").click()
    fill(page, points="101")
    field(page, "run").click()
    expect(page.locator(".study-form .problem")).to_contain_text("10,201 runs, but the limit")
    fill(page, points="3")
    field(page, "run").click()
    page.click("[data-card=study-map] [data-action=numbers]")
    expect(page.locator("[data-card=study-map] tbody tr")).to_have_count(9)

    field(page, "goal-seek").click()
    fill(page, target="25")
    field(page, "run").click()
    page.click("[data-action=study-apply]")
    expect(page.locator("[data-figure=peak_no_policy] .tile-value").first).to_have_text("25.0%")
    expect(box(page, "transmission_rate")).not_to_have_value("0.29")
    expect(page.locator(".study-stale")).to_be_hidden()


def test_an_uncertainty_link_on_a_phone_counts_the_draws_with_no_answer(server, new_page):
    link = "/lockdown?study=uncertainty&study.output=cost_per_death_averted&study.draws=32"
    link += "&study.vary=death_cost:2000:12000,r0"
    result, page = epiecon.study(link), new_page(viewport=PHONE, color_scheme="dark")
    assert result.diagnostics["runs_without_answer"]
    page.goto(server.url + link)
    expect_study(page, result)
    expect(page.locator(".study-report .notice")).to_contain_text("Sobol indices are withheld")
    problems = page.locator("[data-card=study-problems-table]")
    expect(problems).to_contain_text(result.tables["problems"]["example"][0])
    expect(page.locator("[data-card=study-infected] .card-legend")).to_contain_text("90% of draws")
    assert len(downloaded(page, "bands")) == len(result.tables["bands"])
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]
    assert not serious_findings(page)


def test_cancel_ends_a_long_study_and_its_processes(server, page):
    page.goto(f"{server.url}/lockdown?study=sweep&study.points=10000")
    words = page.locator("[data-job=study] .job-words")
    expect(words).to_contain_text("of 10,000 runs")
    settled(page)
    (job,) = server.jobs()
    family = [job, *job.children()]
    page.click("[data-job=study] [data-action=cancel]")
    expect(words).to_have_text("Cancelled.")
    wait_until(lambda: not any(map(is_alive, family)), what="the study to end")
    fill(page, points="3")
    field(page, "run").click()
    expect_study(page, epiecon.sweep("lockdown", points=3))
