"""Slow, plain versions of the model's equations, which share no code with the solver."""

import math
from itertools import pairwise

import numpy as np
from scipy.integrate import solve_ivp

from solvers.seird_beliefs.model import MODEL

REGIMES = ("normal", "recession", "boom")

STRONG = {
    "transmission_rate": 1.6,
    "incubation_days": 6,
    "infectious_days": 9,
    "fatality_rate": 0.02,
    "initial_infected": 2e-6,
    "outbreak_day": 7.3,
    "shelter_start": 48.2,
    "shelter_rate": 0.05,
    "release_rate": 0.004,
    "shelter_growth": 8,
    "late_decay": 3,
    "birth_rate": 3e-5,
    "home_share": 0.7,
    "idle_weight": 0.8,
    "cons_link": 0.15,
    "div_link": 0.5,
    "risk_aversion": 3,
    "discount_rate": 0.03,
    "normal_to_boom": 0.2,
    "boom_to_recession": 0.3,
    "consumption_level": 0.4,
}
"""Far from the paper, with a pandemic that moves prices by several per cent."""


def setting(*changes, **more):
    return MODEL.validate({key: x for each in (*changes, more) for key, x in each.items()})


def transmission(p, u, phase):
    t1, turn, length = p["shelter_start"], p["turn_days"], p["policy_days"]
    if phase == 0:
        return p["transmission_rate"] * math.exp(-p["early_decay"] * u / 365)
    since = min(u, t1 + length) - t1 - turn
    if p["shape"] == "continuous":
        since = abs(since) - turn
    exponent = p["shelter_growth"] * since - p["early_decay"] * t1
    if phase == 2:
        exponent -= p["late_decay"] * (u - t1 - length)
    return p["transmission_rate"] * math.exp(exponent / 365)


def slopes(u, y, p, phase, immunity):
    s, e, i, sq, eq, iq, r, d = y
    σ, γ, μ = 1 / p["incubation_days"], 1 / p["infectious_days"], p["birth_rate"]
    death = γ / (1 / p["fatality_rate"] - 1) if p["fatality_rate"] else 0
    q, q2 = p["shelter_rate"] * (phase == 1), p["release_rate"] * (phase == 2)
    new = transmission(p, u, phase) * (1 - p["severe_share"]) * p["silent_share"] * i * s
    return [
        μ * (1 - d - s - sq) - new - immunity * s - q * s + q2 * sq,
        new - (μ + σ + q) * e + q2 * eq,
        σ * e - (μ + death + γ + q) * i + q2 * iq,
        q * s - (q2 + immunity) * sq,
        q * e - (q2 + μ + σ) * eq,
        q * i + σ * eq - (q2 + μ + death + γ) * iq,
        γ * (i + iq) - μ * r + immunity * (s + sq),
        death * (i + iq),
    ]


def epidemic(p, end, vaccine=math.inf, rtol=1e-10, atol=1e-20):
    """The state as a function of an array of days since the outbreak."""
    t1, t2 = p["shelter_start"], p["shelter_start"] + p["policy_days"]
    dates = sorted({0, end, *(x for x in (t1, t1 + p["turn_days"], t2, vaccine) if x < end)})
    y = [1 - p["initial_infected"], 0, p["initial_infected"], 0, 0, 0, 0, 0]
    pieces = []
    for start, stop in pairwise(dates):
        immunity = p["immunity_rate"] + p["vaccination_speed"] * (start >= vaccine)
        arguments = (p, int(start >= t1) + int(start >= t2), immunity)
        piece = solve_ivp(
            # Each piece has its own clock, or the first tiny steps would be lost in rounding.
            lambda t, *rest, start=start: slopes(start + t, *rest),
            (0, stop - start),
            y,
            "LSODA",
            args=arguments,
            dense_output=True,
            rtol=rtol,
            atol=atol,
        )
        assert piece.success
        pieces.append(piece.sol)
        y = piece.y[:, -1]

    def at(days):
        which = np.searchsorted(dates[1:-1], days)
        return np.hstack([pieces[n](days[which == n] - dates[n]) for n in np.unique(which)])

    return at


def masses(p, states):
    """Effective labour and the mass of consumers."""
    s, e, i, sq, eq, iq, r, _ = states
    a = (1 - p["severe_share"]) * p["silent_share"]
    mild = (1 - p["severe_share"]) * (1 - p["silent_share"]) * p["ill_weight"]
    h, inside = p["home_share"], sq + eq + a * iq
    free = s + e + r + a * i
    return (
        free + p["home_efficiency"] * h * inside,
        free + mild * (i + iq) + (h + (1 - h) * p["idle_weight"]) * inside,
    )


def generator(p):
    rates = np.array([[p.get(f"{i}_to_{j}", 0) for j in REGIMES] for i in REGIMES], dtype=float)
    return rates - np.diag(rates.sum(axis=1))


def aversions(p):
    return np.array([p["risk_aversion"], p["risk_aversion_recession"], p["risk_aversion_boom"]])


def net_growth(p, aversion, dividends=True):
    """The expected growth of discounted C^(−R)·D, or of C^(−R) alone, in each regime."""
    cons, div = (np.array([p[f"{x}_{j}"] for j in REGIMES]) for x in ("cons", "div"))
    σc, σd = p["cons_vol"], p["div_vol"] * dividends
    mean = div * dividends - σd**2 / 2 - aversion * (cons - σc**2 / 2)
    variance = σd**2 + (aversion * σc) ** 2 - 2 * aversion * σc * σd * p["corr_cd"]
    return mean + variance / 2 - p["discount_rate"]


def ratios_by_quadrature(p, course, day, end=60 * 365):
    """Υ as the integral of expected discounted dividends along a known course."""
    days = np.linspace(day, day + 800, 3201)
    days = np.append(days, np.geomspace(days[-1], end, 2001)[1:])
    labour, consumers = masses(p, course(days))
    years = (days - day) / 365
    dividend_link = p["div_link"] + p["corr_cd"] * p["div_vol"] / p["cons_vol"] * p["cons_link"]
    ratios = np.empty((3, 3))
    for k, aversion in enumerate(aversions(p)):
        flow = labour ** (dividend_link - aversion * p["cons_link"]) * consumers**aversion
        rates, vectors = np.linalg.eig(generator(p) + np.diag(net_growth(p, aversion)))
        decay = np.exp(rates[:, None] * years)
        # The pandemic's deviation from its last value, and the rest in closed form.
        deviation = np.trapezoid(decay * (flow - flow[-1]), years)
        modes = (deviation - flow[-1] / rates) / flow[0]
        ratios[k] = (vectors @ (modes * np.linalg.inv(vectors)[:, k])).real
    return ratios
