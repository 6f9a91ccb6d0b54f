"""The declaration of the firm valuation model."""

from solvers.firm_valuation import bridge, printed, words
from solvers.firm_valuation.outputs import SUMMARY, TABLES
from solvers.firm_valuation.parameters import PARAMETERS
from solvers.firm_valuation.presets import PRESETS
from solvers.firm_valuation.solve import compute
from solvers.model import Model, Paper, Paths

MODEL = Model(
    id="firm-valuation",
    title="Firm valuation",
    question="What should a firm spend on a pandemic, and what is it worth?",
    description=(
        "Transmission is erratic and nobody knows when a vaccine will come. "
        "See what spending makes the firm worth most, and why its P/E rises as earnings fall."
    ),
    paper=Paper(
        "Hong, Wang and Yang",
        2020,
        "Implications of Stochastic Transmission Rates for Managing Pandemic Risks",
    ),
    parameters=PARAMETERS,
    presets=PRESETS,
    summary=SUMMARY,
    headline=(
        "pe_at_outbreak",
        "price_at_outbreak",
        "mitigation_at_outbreak",
        "r0_at_outbreak",
        "peak_infected",
    ),
    tables=TABLES,
    paths=Paths("forecast", "month", ("infected", "infected_no_mitigation", "price")),
    compute=compute,
    sentence=words.sentence,
    equations=words.EQUATIONS,
    assumptions=words.ASSUMPTIONS,
    caveats=words.CAVEATS,
    comparisons=printed.comparisons,
    remarks=words.remarks,
    translate=bridge.translate,
    outcomes=bridge.outcomes,
)
