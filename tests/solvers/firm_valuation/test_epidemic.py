"""The epidemic's closed forms, its forward equation and its simulation, each against another."""

import numpy as np
import pytest
from scipy.integrate import quad, solve_ivp

from benchmarks.settings import random_settings
from solvers.firm_valuation import economy, epidemic, forecasts, simulation
from solvers.firm_valuation.economy import Epidemic
from solvers.firm_valuation.epidemic import FINE, QUICK, Resolution
from solvers.firm_valuation.model import MODEL
from solvers.firm_valuation.valuation import infected, value

MONTHS = forecasts.all_months()
PERSISTENT = [
    Epidemic(9.0, 3.0, 0.8, 1e-4),
    Epidemic(4.0, 1.2, 1.5, 0.02),
    Epidemic(15.0, 4.5, 3.0, 1e-8),
]
ELSEWHERE = MODEL.validate(
    {
        "transmission_rate": 8.5,
        "transmission_volatility": 1.3,
        "initial_infected": 1e-4,
        "mitigation_efficacy": 24,
        "vaccine_rate": 0.8,
        "horizon_months": 12,
    }
)


@pytest.mark.parametrize("β", [1.0, 3.0, 11.0])
def test_the_path_without_shocks_solves_its_equation(β):
    exact = solve_ivp(
        lambda _, log: β * (1 - np.exp(log)) - 3,
        (0, 36),
        [np.log(1e-3)],
        t_eval=MONTHS,
        rtol=1e-10,
        atol=1e-10,
        max_step=0.1,
    )
    path = epidemic.deterministic(Epidemic(β, 3.0, 1.0, 1e-3), MONTHS)
    np.testing.assert_allclose(path, np.exp(exact.y[0]), rtol=1e-6)


@pytest.mark.parametrize("disease", PERSISTENT)
def test_the_forward_equation_ends_at_the_stationary_law(disease):
    def moment(power):
        def integrand(y):
            return infected(y) ** power * epidemic.stationary_density(disease, y)

        return quad(integrand, -100, 8, points=[-2, 0, 2])[0]

    mean, sd = epidemic.stationary_moments(disease)
    assert [moment(0), moment(1), moment(2)] == pytest.approx([1, mean, mean**2 + sd**2])
    law = epidemic.law(disease, MONTHS, FINE)
    np.testing.assert_allclose(law.masses.sum(axis=1), 1, atol=1e-9)
    assert np.array(law.moments(infected(law.y)))[:, -1] == pytest.approx([mean, sd], abs=5e-4)
    y = np.linspace(-3, 3, 61)
    exact = epidemic.stationary_density(disease, y)
    np.testing.assert_allclose(law.density(-1, y), exact, atol=0.02 * exact.max())


def test_a_small_outbreak_is_lognormal():
    disease, months = Epidemic(5.0, 2.0, 1.4, 1e-8), MONTHS[:9]
    law = epidemic.law(disease, months, FINE)
    mean, sd = law.moments(infected(law.y))
    exact = 1e-8 * np.exp(3 * months)
    np.testing.assert_allclose(mean, exact, rtol=2e-3)
    np.testing.assert_allclose(sd, exact * np.sqrt(np.expm1(1.4**2 * months)), rtol=0.01)
    high = 1e-8 * np.exp((3 - 1.4**2 / 2) * months + 1.6449 * 1.4 * np.sqrt(months))
    np.testing.assert_allclose(law.percentiles(0.95)[0], high, rtol=0.01)


def test_enough_noise_ends_an_epidemic_that_would_otherwise_last():
    disease = Epidemic(3.0, 2.0, 3.0, 0.01)
    assert epidemic.endemic_level(disease) > 0.3
    assert epidemic.stationary_moments(disease) == (0, 0)
    law = epidemic.law(disease, MONTHS, FINE)
    assert abs(law.mean(infected(law.y))[-1]) < 1e-8


def test_the_vaccine_mixes_two_outcomes():
    outcomes = np.array([1.0, 5.0, 20.0, 20.0, 20.0, 20.0, 20.0, 20.0])
    mixed = epidemic.with_vaccine(np.array(3.0), np.array(2.0), 20.0, np.array(0.25))
    assert mixed == pytest.approx((outcomes.mean(), outcomes.std()))


def test_over_the_whole_ranges_a_finer_grid_changes_little():
    finest, gaps = Resolution(0.002, 0.015, 0.02), []
    for setting in random_settings(MODEL, 25, seed=3):
        values = MODEL.validate(setting)
        policy = None if economy.no_price_reason(values) else value(economy.firm_of(values))
        exact, fine, quick = (
            forecasts.expected_epidemic(values, policy, each)["infected"]
            for each in (finest, FINE, QUICK)
        )
        gaps.append([np.abs(fine - exact).max(), np.abs(quick - exact).max()])
    assert (np.max(gaps, axis=0) < [5e-4, 0.03]).all()


@pytest.fixture(scope="module")
def simulated():
    """Paths with no vaccine, freed of the business shocks, on each date of the forecasts."""
    valuation = value(economy.firm_of(ELSEWHERE))
    draws = simulation.draw(ELSEWHERE | {"vaccine_month": "never"}, 6000, dates_a_month=5)
    paths = simulation.simulate(ELSEWHERE, valuation, draws)
    for key in ("earnings", "price"):
        paths[key] /= draws.normal_earnings
    return valuation, {key: path[draws.pandemic] for key, path in paths.items()}


def test_simulated_infections_follow_the_forward_equation(simulated):
    valuation, paths = simulated
    law = epidemic.law(economy.epidemic_of(ELSEWHERE), MONTHS[:61], FINE, valuation)
    for row in (10, 30, 60):
        draws = paths["infected"][row]
        error = draws.std() / np.sqrt(draws.size)
        assert draws.mean() == pytest.approx(law.mean(infected(law.y))[row], abs=4 * error)
        assert np.mean(draws < law.percentiles(0.5)[0, row]) == pytest.approx(0.5, abs=0.025)


def test_expected_prices_and_earnings_match_paths_with_random_vaccine_dates(simulated):
    valuation, paths = simulated
    count = paths["price"].shape[1]
    waits = np.random.default_rng(1).exponential(12 / ELSEWHERE["vaccine_rate"], count)
    at_cure = np.minimum(np.rint(5 * waits), 60).astype(int), np.arange(count)
    shares = paths["infected"][at_cure]
    net_share = valuation.at(np.log(shares / (1 - shares))).net_share
    cured = paths["earnings"][at_cure] / net_share * np.exp(0.18 * shares**0.026)
    expected = forecasts.expected_market(ELSEWHERE, valuation)
    for key in ("price", "earnings"):
        draws = np.where(waits < 12, cured, paths[key][60])
        error = draws.std() / np.sqrt(count)
        assert draws.mean() == pytest.approx(expected[key][60], abs=4 * error)
