import pytest

from calibration.seird.printed import comparisons
from solvers.printed import Verdict
from tests.support import check_comparison

# The rows are lazy, so their claims can be listed with no data.
CLAIMS = [row.claim for row in comparisons(None, None, None)]


@pytest.fixture(scope="module")
def rows(us):
    return {row.claim: row for row in comparisons(*us)}


@pytest.mark.parametrize("claim", CLAIMS)
def test_paper_against_computed(rows, claim):
    check_comparison(rows[claim])
    assert rows[claim].verdict is Verdict.REPRODUCES or rows[claim].reason
