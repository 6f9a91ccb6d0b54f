import textwrap

import click

from epiecon.scenarios import open_scenario, read_assignments
from service import json_form
from solvers import compiled
from solvers.model import Model
from solvers.result import Result


@click.command("run")
@click.argument("model")
@click.argument("assignments", nargs=-1, metavar="[KEY=VALUE]...")
@click.option("--format", "form", type=click.Choice(["text", "json"]), default="text")
def command(model: str, assignments: tuple[str, ...], form: str) -> None:
    """Solve one scenario.

    MODEL is a model's id or a link. Shares and rates are fractions: 0.02, not 2.
    """
    scenario = open_scenario(model, read_assignments(assignments))
    if compiled.needs_compiling():
        click.echo(f"Compiling {scenario.model.id}. This happens once.", err=True)
    result = scenario.model.solve(scenario.values)
    click.echo(json_form.to_json(result) if form == "json" else as_text(scenario.model, result))
    for warning in result.warnings:
        click.echo(f"Warning: {warning}", err=True)


def as_text(model: Model, result: Result) -> str:
    width = max(len(each.label) for each in model.summary)
    rows = [
        f"{each.label:<{width}}  {each.show(result.summary[each.key])}" for each in model.summary
    ]
    return "\n".join([textwrap.fill(model.sentence(result), 90), "", *rows])
