"""Declares the lockdown model."""

from solvers.lockdown import bridge, words
from solvers.lockdown.outputs import SUMMARY, TABLES
from solvers.lockdown.parameters import PARAMETERS
from solvers.lockdown.presets import PRESETS
from solvers.lockdown.printed import comparisons
from solvers.lockdown.solve import solve
from solvers.model import Model, Paper, Paths

MODEL = Model(
    id="lockdown",
    title="Optimal lockdown",
    question="What is the best lockdown while waiting for a vaccine?",
    description=(
        "A planner weighs lost output against lost lives, not knowing when a vaccine will come. "
        "See the best lockdown and what a vaccine is worth, then try to beat it with your own."
    ),
    paper=Paper(
        "Garriga, Manuelli and Sanghi",
        2020,
        "Optimal Management of an Epidemic: Lockdown, Vaccine and Value of Life",
    ),
    parameters=PARAMETERS,
    presets=PRESETS,
    summary=SUMMARY,
    headline=(
        "lowest_employment",
        "peak_infected",
        "output_loss_first_year",
        "deaths_averted",
        "cost_per_death_averted",
    ),
    tables=TABLES,
    paths=Paths("path", "week", ("infected", "employment", "deaths", "output")),
    compute=solve,
    sentence=words.sentence,
    equations=words.EQUATIONS,
    assumptions=words.ASSUMPTIONS,
    caveats=words.CAVEATS,
    comparisons=comparisons,
    remarks=words.remarks,
    translate=bridge.translate,
    outcomes=bridge.outcomes,
)
