"""The declaration of the SIR and stock price model."""

from solvers.model import Model, Paper, Paths
from solvers.sir_markets import bridge, printed, words
from solvers.sir_markets.outputs import SUMMARY, TABLES
from solvers.sir_markets.parameters import PARAMETERS
from solvers.sir_markets.presets import PRESETS
from solvers.sir_markets.solve import compute

MODEL = Model(
    id="sir-markets",
    title="SIR and markets",
    question="When should a lockdown start, and what happens to stocks?",
    description=(
        "Try your own temporary restrictions against the ones that make the peak lowest. "
        "Illness keeps people from work, and the stock market prices each path."
    ),
    paper=Paper(
        "Toda",
        2020,
        "Susceptible-Infected-Recovered (SIR) Dynamics of COVID-19 and Economic Impact",
    ),
    parameters=PARAMETERS,
    presets=PRESETS,
    summary=SUMMARY,
    headline=(
        "peak_no_policy",
        "peak_own",
        "peak_optimal",
        "price_low_no_policy",
        "price_low_optimal",
    ),
    tables=TABLES,
    paths=Paths("paths", "day", ("infected_no_policy", "infected_own", "infected_optimal")),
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
