"""Slow, plain solutions that share no code with the solver."""

import numpy as np
from scipy.integrate import quad, solve_ivp


def parametric_point(β, γ, y0, z0, log_v):
    """The day, susceptible and infected shares at a point of Toda's exact solution, x = x₀·v."""
    x0 = 1 - y0 - z0

    def infected(u):
        return y0 - x0 * np.expm1(-u) - γ / β * u

    # In ln u the integrand is smooth, however small y₀ is.
    least = 1e-14 * y0
    day = quad(
        lambda s: np.exp(s) / (β * infected(np.exp(s))), np.log(least), np.log(-log_v), limit=200
    )[0]
    return day, x0 * np.exp(log_v), infected(-log_v)


def infected_under_policy(values, threshold, rate, days):
    """The infected share on these days, and the policy's start, by an adaptive solver in ln y."""
    β, γ = values["transmission_rate"], 1 / values["infectious_days"]
    y0, z0 = values["initial_infected"], values["initial_immune"]

    def leg(transmission, start, end, state, events=None):
        def slope(_, state):
            force = transmission * (1 - state[0])
            return [force * np.exp(state[1]), force - γ]

        options = {"rtol": 1e-11, "atol": [1e-20, 1e-11], "dense_output": True, "max_step": 5}
        return solve_ivp(slope, (start, end), state, "DOP853", events=events, **options)

    def trigger(_, state):
        return state[0] - threshold

    trigger.terminal = True
    state, start, legs = [y0 + z0, np.log(y0)], 0.0, []
    if threshold > y0 + z0:
        legs.append(leg(β, 0, days[-1], state, trigger))
        state, start = legs[0].y[:, -1], legs[0].t[-1]
    end = start + values["policy_days"]
    legs.append(leg(rate, start, end, state))
    legs.append(leg(β, end, max(days[-1], end + 1), legs[-1].y[:, -1]))
    infected = np.empty(days.size)
    for each in legs:
        inside = (days >= each.t[0]) & (days <= each.t[-1])
        if inside.any():
            infected[inside] = np.exp(each.sol(days[inside])[1])
    return infected, start


def price_by_summing(values, infected, day):
    """The relative price as the sum of all later dividends, weighted by marginal utility."""
    α, η = values["capital_share"], values["risk_aversion"]
    a = α * (1 - η)
    yearly = a * values["capital_growth"] + (a * values["capital_volatility"]) ** 2 / 2
    κ = np.exp((yearly - values["discount_rate"]) / 365.25)
    output = (1 - infected[day:]) ** (1 - α)
    ahead = np.arange(1, output.size)
    weighted = (κ**ahead * output[1:] ** (1 - η)).sum() + κ**output.size / (1 - κ)
    return output[0] ** η * weighted / (κ / (1 - κ))
