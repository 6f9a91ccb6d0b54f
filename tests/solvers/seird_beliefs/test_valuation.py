import numpy as np
import pytest
from scipy.linalg import expm

from solvers.seird_beliefs.economy import Economy, exponential
from solvers.seird_beliefs.market import Market
from solvers.seird_beliefs.valuation import FINE, QUICK, Valuation
from tests.solvers.seird_beliefs import reference
from tests.solvers.seird_beliefs.reference import STRONG, setting

END = 60 * 365
VACCINE = {"vaccination_speed": 0.01, "vaccine_rate": 1.5}


def test_the_matrix_exponential_matches_scipy():
    generator = np.random.default_rng(0)
    matrices = generator.uniform(0, 1, (40, 3, 3)) - 2.5 * generator.random((40, 3, 1)) * np.eye(3)
    matrices *= np.geomspace(1e-4, 30, 40)[:, None, None]
    np.testing.assert_allclose(exponential(matrices), expm(matrices), rtol=1e-10)


@pytest.mark.parametrize("changes", [{}, STRONG])
def test_long_run_shares_are_stationary(changes):
    values = setting(changes)
    shares = Economy(values).stationary
    assert shares.sum() == pytest.approx(1)
    np.testing.assert_allclose(shares @ reference.generator(values), 0, atol=1e-15)


@pytest.mark.parametrize("changes", [{}, STRONG])
def test_the_price_matches_monte_carlo_over_regime_paths(changes):
    values, paths = setting(changes), 100_000
    economy, generator = Economy(values), np.random.default_rng(1)
    rates = reference.generator(values)
    leaving = -np.diag(rates)
    next_regime = np.cumsum((rates + np.diag(leaving)) / leaving[:, None], axis=1)
    beliefs, level = np.array([0.5, 0.3, 0.2]), 0.7
    aversions = reference.aversions(values)
    growth = np.array([reference.net_growth(values, each) for each in aversions])
    utility = level**-aversions / (beliefs @ level**-aversions)

    regime, rows = generator.choice(3, paths, p=beliefs), np.arange(paths)
    worth, factor = np.zeros(paths), np.ones((3, paths))
    while factor.max() > 1e-5:
        spell = generator.exponential(1 / leaving[regime])
        own = growth[regime, regime]
        worth += utility[regime] * factor[regime, rows] * np.expm1(own * spell) / own
        factor *= np.exp(growth[:, regime] * spell)
        regime = (generator.random(paths)[:, None] > next_regime[regime, :2]).sum(axis=1)

    price = Market.at(economy, beliefs, np.log(level)).stock(economy.healthy_ratios).value
    error = worth.std() / np.sqrt(paths)
    assert error < 0.002 * price
    assert price == pytest.approx(worth.mean(), abs=4 * error)


@pytest.mark.parametrize(("changes", "tolerance"), [({}, 1e-7), (STRONG, 1e-5)])
def test_the_pandemic_value_matches_quadrature(changes, tolerance):
    values = setting(changes)
    valuation, course = Valuation(values), reference.epidemic(values, END)
    for day in (20, 81, 150, 600):
        exact = reference.ratios_by_quadrature(values, course, day - values["outbreak_day"])
        np.testing.assert_allclose(valuation.daily_ratios[day], exact, rtol=tolerance)
        assert np.abs(exact / valuation.economy.healthy_ratios - 1).max() > 100 * tolerance


def test_the_value_after_a_vaccine_matches_quadrature():
    values = setting(STRONG, VACCINE, vaccine_day=100)
    course = reference.epidemic(values, END, 100 - values["outbreak_day"])
    for day in (100, 300):
        exact = reference.ratios_by_quadrature(values, course, day - values["outbreak_day"])
        np.testing.assert_allclose(Valuation(values).daily_ratios[day], exact, rtol=1e-5)


def test_waiting_is_the_average_over_discovery_dates():
    values, day = setting(STRONG, VACCINE), 125
    now = day - values["outbreak_day"]
    nodes, weights = np.polynomial.legendre.leggauss(20)
    delays = -365 / values["vaccine_rate"] * np.log((1 + nodes) / 2)
    courses = (reference.epidemic(values, END, now + delay, rtol=1e-8) for delay in delays)
    found = [reference.ratios_by_quadrature(values, course, now) for course in courses]
    exact = np.average(found, axis=0, weights=weights)
    np.testing.assert_allclose(Valuation(values, FINE).daily_ratios[day], exact, rtol=2e-5)
    np.testing.assert_allclose(Valuation(values, QUICK).daily_ratios[day], exact, rtol=5e-4)
    unexpected = Valuation(setting(values, vaccine_rate=0)).daily_ratios[day]
    assert np.abs(unexpected / exact - 1).max() > 2e-3


def test_the_value_before_an_outbreak_is_the_average_over_its_date():
    values = setting(STRONG, outbreak_rate=0.08, initial_infected=0.01)
    course = reference.epidemic(values, END)
    at_outbreak = reference.ratios_by_quadrature(values, course, 0)
    consumers = reference.masses(values, course(np.zeros(1)))[1][0]
    years = np.linspace(0, 200, 4001)
    for k, aversion in enumerate(reference.aversions(values)):
        growth = reference.generator(values) + np.diag(reference.net_growth(values, aversion))
        step, flows = expm((growth - 0.08 * np.eye(3)) * years[1]), []
        flow = np.eye(3)[k] + 0.08 * consumers**aversion * at_outbreak[k]
        for _ in years:
            flows.append(flow)
            flow = step @ flow
        exact = np.trapezoid(flows, years, axis=0)
        np.testing.assert_allclose(Valuation(values).daily_ratios[0, k], exact, rtol=2e-4)
