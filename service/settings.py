"""The operator's settings, each read from ``EPIECON_`` and its name in capitals."""

import os
from pathlib import Path
from typing import Annotated

import msgspec
import platformdirs

from solvers import registry
from solvers.errors import InputError
from solvers.model import unknown
from solvers.parameter import quote

Count = Annotated[int, msgspec.Meta(ge=1)]
Amount = Annotated[float, msgspec.Meta(gt=0, le=1e6)]


class Settings(msgspec.Struct, frozen=True):
    cache_dir: str = platformdirs.user_cache_dir("epiecon")
    cache_megabytes: Amount = 512
    models: str = ""
    """The ids of the models to serve, separated by commas. All of them if empty."""
    max_jobs: Count = os.cpu_count() or 1
    max_queued_jobs: Annotated[int, msgspec.Meta(ge=0)] = 32
    job_seconds: Amount = 300

    @property
    def cache_folder(self) -> Path:
        return Path(self.cache_dir).expanduser().absolute()

    @property
    def model_ids(self) -> list[str]:
        known = registry.model_ids()
        chosen = [name.strip() for name in self.models.split(",") if name.strip()]
        for name in chosen:
            if name not in known:
                raise InputError(f"EPIECON_MODELS: {unknown('a model', name, known)}")
        return chosen or known


_FIELDS = msgspec.structs.fields(Settings)


def settings() -> Settings:
    values = {}
    for field in _FIELDS:
        name = f"EPIECON_{field.name.upper()}"
        if text := os.environ.get(name):
            try:
                values[field.name] = msgspec.convert(text, field.type, strict=False)
            except msgspec.ValidationError as error:
                reason = str(error).replace("`", "").removesuffix(", got str")
                raise InputError(f"{name} is {quote(text)}. {reason}.") from None
    return Settings(**values)
