import click

from solvers import registry
from solvers.parameter import spell


@click.command("models")
@click.argument("model", required=False)
def command(model: str | None) -> None:
    """List the models, or the parameters of one."""
    if model is None:
        for each in map(registry.load, registry.model_ids()):
            click.echo(f"{each.id:<19}{each.question}")
        return
    for parameter in registry.load(model).parameters:
        unit = getattr(parameter, "unit", "")
        click.echo(f"{parameter.key}={spell(parameter.default)}")
        click.echo(f"    {parameter.label}{f' ({unit})' if unit else ''}: {parameter.allowed}")
