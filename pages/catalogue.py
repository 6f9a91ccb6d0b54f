"""The model pages that this server shows."""

import importlib
from functools import cache

from components.page import ModelPage
from service.settings import settings
from solvers.errors import InputError
from solvers.model import unknown


@cache
def model_pages() -> dict[str, ModelPage]:
    """By model id, in the order of the navigation bar."""
    names = (model_id.replace("-", "_") for model_id in settings().model_ids)
    pages = [importlib.import_module(f"pages.models.{name}").PAGE for name in names]
    return {page.model.id: page for page in sorted(pages, key=lambda page: page.order)}


def model_page(model_id: str) -> ModelPage:
    if model_id not in model_pages():
        raise InputError(unknown("a model", model_id, list(model_pages())))
    return model_pages()[model_id]
