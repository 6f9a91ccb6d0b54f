import pytest

from solvers.firm_valuation.model import MODEL
from tests.support import check_comparison


@pytest.mark.parametrize("row", MODEL.comparisons(), ids=lambda row: row.claim)
def test_the_paper_against_the_model(row):
    check_comparison(row)
