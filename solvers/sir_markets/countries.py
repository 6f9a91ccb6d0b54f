"""Table 1 of Toda (2020) as printed: SIR fits to two weeks of confirmed cases in March 2020."""

from typing import NamedTuple


class Estimate(NamedTuple):
    """One printed row, in the table's own units, for an infectious period of ten days."""

    country: str
    """As the Johns Hopkins files spell it."""
    transmission_rate: float
    standard_error: float
    peak_percent: float
    days_to_peak: int
    total_percent: float


PRINTED_ESTIMATES = (
    Estimate("Australia", 0.29, 0.052, 29, 67, 93),
    Estimate("Austria", 0.29, 0.005, 29, 57, 93),
    Estimate("Belgium", 0.27, 0.112, 26, 64, 91),
    Estimate("Brazil", 0.37, 0.002, 37, 60, 97),
    Estimate("Canada", 0.33, 0, 33, 60, 96),
    Estimate("Chile", 0.37, 0.223, 37, 54, 97),
    Estimate("China", 0.0012, 0, 0.0059, 0, 0.006),
    Estimate("Czechia", 0.29, 0.003, 29, 64, 93),
    Estimate("Denmark", 0.12, 0.001, 1.5, 315, 31),
    Estimate("Ecuador", 0.48, 0, 46, 42, 99),
    Estimate("France", 0.24, 0.005, 22, 74, 88),
    Estimate("Germany", 0.28, 0.005, 28, 60, 93),
    Estimate("Iran", 0.11, 0.002, 0.49, 470, 19),
    Estimate("Ireland", 0.35, 0.009, 35, 50, 96),
    Estimate("Israel", 0.3, 0.101, 30, 62, 94),
    Estimate("Italy", 0.19, 0.002, 13, 91, 76),
    Estimate("Japan", 0.077, 0.003, 0.00051, 0, 0.0022),
    Estimate("Korea, South", 0.02, 0, 0.015, 0, 0.019),
    Estimate("Luxembourg", 0.42, 0.011, 42, 36, 98),
    Estimate("Malaysia", 0.26, 0.01, 24, 80, 90),
    Estimate("Netherlands", 0.25, 0.002, 24, 69, 90),
    Estimate("Norway", 0.15, 0.001, 7, 144, 60),
    Estimate("Pakistan", 0.31, 0.006, 31, 76, 94),
    Estimate("Poland", 0.31, 0.002, 31, 69, 94),
    Estimate("Portugal", 0.37, 0.004, 37, 48, 97),
    Estimate("Spain", 0.28, 0.118, 27, 57, 92),
    Estimate("Sweden", 0.15, 0.002, 6, 173, 57),
    Estimate("Switzerland", 0.28, 0.169, 27, 55, 92),
    Estimate("US", 0.38, 0.001, 39, 48, 98),
    Estimate("United Kingdom", 0.29, 0.088, 29, 64, 94),
)
