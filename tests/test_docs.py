"""The manual's links lead somewhere, and its examples run."""

import re
import shlex

import pytest
from click.testing import CliRunner

from epiecon.cli import main
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
# These need a user's own file, or are run by the test that adds a model.
NOT_RUN = {"calibration.md", "architecture.md"}


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_examples(page, tmp_path, monkeypatch):
    text = page.read_text(encoding="utf-8")
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
        target = page.parent / path if path else page
        assert target.is_file(), path
        assert not anchor or anchor in anchors(target), anchor

    monkeypatch.chdir(tmp_path)
    blocks = [] if page.name in NOT_RUN else re.findall(r"^```(\w*)\n(.*?)^```", text, re.M | re.S)
    for language, code in blocks:
        if language == "python":
            exec(code, {})
        for command in re.findall(r"^epiecon (.*)", code, re.M):
            outcome = CliRunner().invoke(main, shlex.split(command))
            assert outcome.exit_code == 0, (command, outcome.output)
