"""Kernels for the firm's price and its best mitigation. Prices are in months of earnings."""

import math
from typing import NamedTuple

import numpy as np

from solvers.banded import factor_tridiagonal, solve_factored
from solvers.compiled import inline_kernel, kernel
from solvers.firm_valuation.chain import drift, jump_rates
from solvers.result import Array

MOST_ITERATIONS = 300
TOLERANCE = 1e-8


class Firm(NamedTuple):
    """Everything in the valuation equation, in months and under the pricing measure."""

    transmission: float
    γ: float
    σ: float
    discount: float
    """The required return and the vaccine's arrival rate, less normal earnings growth."""
    damage: float
    """The growth lost if everyone is infected."""
    ζ2: float
    cure: float
    """The vaccine's arrival rate times the normal price."""
    α1: float
    α2: float
    π: float
    θ1: float
    θ2: float
    cap: float
    hurdle: float
    """The slope −dp/dy above which the gain from mitigating covers its fixed cost."""


@inline_kernel
def _best_response(slope: float, firm: Firm) -> tuple[float, float]:
    """The spending and the cut in transmission of a firm that has chosen to mitigate."""
    spending = math.exp(math.log(firm.θ1 * firm.θ2 * slope) / (1.0 - firm.θ2))
    if spending > firm.cap:
        return firm.cap, firm.θ1 * firm.cap**firm.θ2
    return spending, spending / (firm.θ2 * slope)


@kernel
def _present_value(y: Array, drifts: Array, σ: float, discount: Array, flow: Array) -> None:
    """Overwrite a flow with its expected discounted sum."""
    lower, diagonal, upper = np.empty(y.size), np.empty(y.size), np.empty(y.size)
    jump_rates(y, drifts, σ, lower, upper)
    for j in range(y.size):
        diagonal[j] = discount[j] + lower[j] + upper[j]
        lower[j], upper[j] = -lower[j], -upper[j]
    factor_tridiagonal(lower, diagonal, upper)
    solve_factored(lower, diagonal, upper, flow)


@kernel
def _differentiate(y: Array, price: Array, slope: Array) -> None:
    for j in range(1, y.size - 1):
        below, above = y[j] - y[j - 1], y[j + 1] - y[j]
        fall = (price[j] - price[j + 1]) * below**2 + (price[j - 1] - price[j]) * above**2
        slope[j] = fall / (below * above * (below + above))
    slope[0], slope[-1] = slope[1], slope[-2]


@kernel
def solve(
    y: Array, odds: Array, log_infected: Array, firm: Firm, slope: Array
) -> tuple[Array, Array, int, float]:
    """Policy iteration from a guess of −dp/dy, which is overwritten with the answer.

    Returns the price, the present value of mitigation costs, the iterations and the residual:
    the most that a better policy could still add, as a share of the price.
    """
    size = y.size
    free, discount, income = np.empty(size), np.empty(size), np.empty(size)
    for j in range(size):
        free[j] = drift(odds[j], firm.transmission, firm.γ, firm.σ)
        discount[j] = firm.discount + firm.damage * math.exp(firm.ζ2 * log_infected[j])
        income[j] = 1.0 + firm.cure * math.exp(firm.α1 * math.exp(firm.α2 * log_infected[j]))
    price, drifts, cuts, costs = np.ones(size), np.empty(size), np.zeros(size), np.zeros(size)
    iterations = 0
    while True:
        residual = 0.0
        for j in range(size):
            cut = cost = 0.0
            if slope[j] > firm.hurdle:
                spending, cut = _best_response(slope[j], firm)
                cost = spending + firm.π
            gain = (cut - cuts[j]) * slope[j] - (cost - costs[j])
            residual = max(residual, gain / (discount[j] * price[j]))
            cuts[j], costs[j] = cut, cost
        if iterations == MOST_ITERATIONS or (iterations > 0 and residual < TOLERANCE):
            break
        for j in range(size):
            drifts[j], price[j] = free[j] - cuts[j], income[j] - costs[j]
        _present_value(y, drifts, firm.σ, discount, price)
        _differentiate(y, price, slope)
        iterations += 1

    # Costs jump at a threshold, so a node there counts for the part of its cell that mitigates.
    for j in range(1, size - 1):
        margin, width = slope[j] - firm.hurdle, 0.5 * abs(slope[j + 1] - slope[j - 1])
        if abs(margin) < 0.5 * width:
            spending, cut = _best_response(max(slope[j], firm.hurdle), firm)
            share = 0.5 + margin / width
            cuts[j], costs[j] = share * cut, share * (spending + firm.π)
    for j in range(size):
        drifts[j] = free[j] - cuts[j]
    _present_value(y, drifts, firm.σ, discount, costs)
    return price, costs, iterations, residual
