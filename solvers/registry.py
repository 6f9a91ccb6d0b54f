"""Finds the models: each folder here with a ``model.py`` that defines ``MODEL``."""

import importlib
from pathlib import Path

import solvers
from solvers.errors import InputError
from solvers.model import Model, unknown


def model_ids() -> list[str]:
    """Every model's id, without importing any of them."""
    files = (file for root in solvers.__path__ for file in Path(root).glob("*/model.py"))
    return sorted(file.parent.name.replace("_", "-") for file in files)


def load(model_id: str) -> Model:
    if model_id not in _loaded:
        if model_id not in model_ids():
            raise InputError(unknown("a model", model_id, model_ids()))
        module = importlib.import_module(f"solvers.{model_id.replace('-', '_')}.model")
        _loaded[model_id] = module.MODEL
    return _loaded[model_id]


_loaded: dict[str, Model] = {}
