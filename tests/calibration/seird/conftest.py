import numpy as np
import pandas as pd
import pytest

from calibration.seird.observed import Macro
from tests.solvers.seird_beliefs import us_2020


@pytest.fixture(scope="session")
def us(reference_data):
    """Daily cases, index closes and the monthly series."""
    series = us_2020.load(reference_data)
    return series["cases"], series["index"], Macro(*(series[name] for name in Macro._fields))


@pytest.fixture
def macro():
    """Synthetic monthly series for 2010 to 2020, with a mild slump in the spring of 2020."""
    months = pd.date_range("2010-01-01", "2020-12-01", freq="MS")
    noise = np.random.default_rng(5).standard_normal((months.size, 3))
    changes = noise * (0.0027, 0.013, 0.035) + (0.0008, 0.0005, 0)
    changes[months.isin(pd.to_datetime(["2020-03-01", "2020-04-01"]))] += (-0.004, -0.01, 0.1)
    return Macro(*(pd.Series(100 * np.exp(each), months) for each in changes.cumsum(axis=0).T))
