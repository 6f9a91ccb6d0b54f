"""How the command line and Python name a scenario."""

import dataclasses
from collections.abc import Iterable, Mapping

from service.scenario import Scenario, from_link
from solvers.errors import InputError
from solvers.parameter import quote


def open_scenario(source: str, changes: Mapping[str, object]) -> Scenario:
    """``source`` is a model's id or a link."""
    scenario = from_link(source)
    values = scenario.model.validate({**scenario.values, **changes})
    return dataclasses.replace(scenario, values=values)


def read_assignments(words: Iterable[str]) -> dict[str, str]:
    """Read KEY=VALUE arguments."""
    changes: dict[str, str] = {}
    for word in words:
        key, equals, value = word.partition("=")
        if not equals:
            raise InputError(f"{quote(word)} must have the form KEY=VALUE.")
        if changes.setdefault(key, value) != value:
            raise InputError(
                f"{key} is given as both {quote(changes[key])} and {quote(value)}; give it once."
            )
    return changes
