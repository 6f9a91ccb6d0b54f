"""Table 2 of Berrada, Detemple and Rindisbacher (2022): the economy in its long run.

The moments are prices at the stationary beliefs as consumption grows without bound. They are not
averages over a simulation.
"""

from typing import NamedTuple

import numpy as np

from solvers.seird_beliefs.economy import Economy
from solvers.seird_beliefs.market import Market, correlations, length

_MATURITIES = np.array([10.0, 0.25])


class Moment(NamedTuple):
    """One printed row: the paper's model, and US data for 1957–2019 with a 95% interval."""

    label: str
    model: float
    data: float
    low: float
    high: float

    @property
    def standard_error(self) -> float:
        return (self.high - self.low) / 3.92


TABLE_2 = {
    "consumption_growth": Moment("Consumption growth", 0.01336, 0.01878, 0.01619, 0.02094),
    "dividend_growth": Moment("Dividend growth", 0.00862, 0.02089, 0.00842, 0.03150),
    "unemployment_growth": Moment("Unemployment growth", 0.00586, 0.00492, -0.03042, 0.02911),
    "log_pd": Moment("Log P/D", 3.77885, 3.61139, 3.56689, 3.66143),
    "premium": Moment("Excess return", 0.05318, 0.05238, 0.00914, 0.09553),
    "long_yield": Moment("10-year yield", 0.02919, 0.02187, 0.02083, 0.02299),
    "short_yield": Moment("3-month yield", 0.02968, 0.00864, 0.00691, 0.01048),
    "log_pd_volatility": Moment("Volatility of log P/D", 0.16681, 0.17046, 0.15448, 0.19169),
    "volatility": Moment("Volatility of returns", 0.21168, 0.16792, 0.14972, 0.19018),
    "long_volatility": Moment("Volatility of 10-year yield", 0.02101, 0.00902, 0.00828, 0.01004),
    "return_consumption": Moment("Returns with consumption", 0.08920, 0.24046, 0.11367, 0.36834),
    "return_dividend": Moment("Returns with dividends", 0.26655, 0.09437, -0.04243, 0.20755),
    "long_consumption": Moment("10-year with consumption", 0.12260, 0.14894, 0.00985, 0.27520),
    "long_dividend": Moment("10-year with dividends", -0.04092, -0.17219, -0.27332, -0.06401),
    "short_consumption": Moment("3-month with consumption", 0.26685, 0.25407, 0.13769, 0.36103),
    "short_dividend": Moment("3-month with dividends", -0.02821, -0.08680, -0.20495, 0.04073),
    "log_pd_consumption": Moment("Log P/D with consumption", 0.26323, 0.22340, 0.08522, 0.35540),
}
SAMPLE_ONLY = (
    Moment("Returns with log P/D", 0.99716, 0.96457, 0.9402, 0.9758),
    Moment("Returns with lagged log P/D", 0.06060, 0.06030, -0.0707, 0.2064),
)
"""The paper computes these along its own 1957–2019 sample."""
REPRODUCIBLE = tuple(key for key in TABLE_2 if not key.startswith("log_pd_"))


def long_run_moments(economy: Economy) -> dict[str, float]:
    """By the keys of ``TABLE_2``. A correlation with something that does not move is NaN."""
    market = Market.long_run(economy)
    ratio, stock = market.quote(economy.healthy_ratios), market.stock(economy.healthy_ratios)
    bonds = market.yields(economy.bond_payoffs(_MATURITIES), _MATURITIES)
    numbers = (
        *economy.stationary @ economy.drift,
        np.log(ratio.value),
        market.premium(stock),
        *bonds.value,
        length(ratio.loadings),
        length(stock.loadings),
        length(bonds.loadings[0]),
        *correlations(economy, stock.loadings),
        *correlations(economy, bonds.loadings).ravel(),
        correlations(economy, ratio.loadings)[0],
    )
    return dict(zip(TABLE_2, map(float, numbers), strict=True))
