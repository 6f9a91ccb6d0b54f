from contextlib import suppress

import click

from service.logs import log_to_standard_error
from service.settings import settings
from service.warming import warm
from solvers import compiled, registry
from solvers.errors import InputError, NoSolutionError


@click.command("compile")
def command() -> None:
    """Compile the solvers now, rather than at first use."""
    if compiled.cache_root() is None:
        raise InputError("No folder can hold the compiled solvers; name one in NUMBA_CACHE_DIR.")
    current = settings()
    log_to_standard_error(current)
    models = [registry.load(model_id) for model_id in current.model_ids]
    warm(models)
    # Some kernels serve only a setting other than the default.
    for model in models:
        for preset in model.presets:
            with suppress(NoSolutionError):
                model.solve(preset.values)
    click.echo(f"The compiled solvers are in {compiled.cache_root()}.")
