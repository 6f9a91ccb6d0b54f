import pytest

from solvers.lockdown.model import MODEL
from tests.support import check_comparison


@pytest.mark.parametrize("row", MODEL.comparisons(), ids=lambda row: row.claim)
def test_row_matches_its_computed_values(row):
    check_comparison(row)
