"""Builds the dashboard. ``python app.py`` runs it; ``app:server`` is its WSGI application."""

import logging
import os
from pathlib import Path
from typing import Any

from dash import Dash

from cache.store import DISK_FAULTS
from pages import compare, home, model_page, replication, shell
from pages.catalogue import model_pages
from service import server as serving
from service.api import api
from service.logs import log_to_standard_error
from service.settings import settings
from service.warming import warm

log = logging.getLogger("epiecon")

PAGES = (home, model_page, compare, replication)
JOBS = (*model_page.JOBS, compare.JOB, replication.JOB)


def job_manager() -> Any:
    """None where jobs cannot run in the background; they then run inside the request."""
    if not hasattr(os, "fork"):
        return None
    from cache.jobs import JobManager

    current = settings()
    folder = current.cache_folder / "jobs"
    try:
        return JobManager(folder, current.max_jobs, current.max_queued_jobs, current.job_seconds)
    except DISK_FAULTS as fault:
        log.warning("Background jobs are off, because %s cannot be used: %s", folder, fault)
        return None


def build() -> Dash:
    log_to_standard_error()
    warm([page.model for page in model_pages().values()])
    manager = job_manager()
    dashboard = Dash(
        __name__,
        title="epiecon",
        update_title="",
        assets_folder=str(Path(__file__).parent / "assets"),
        use_pages=True,
        pages_folder="",
        suppress_callback_exceptions=True,
        compress=True,
        health_endpoint="healthz",
        background_callback_manager=manager,
    )
    dashboard.index_string = dashboard.index_string.replace("<html>", '<html lang="en">').replace(
        "{%favicon%}", f'<link rel="icon" href="{dashboard.get_asset_url("logo.svg")}">'
    )
    for page in PAGES:
        page.register(dashboard)
    shell.register_not_found()
    for job in JOBS:
        job.register(dashboard, background=manager is not None)
    stores = [store for holder in (model_page, *JOBS) for store in holder.lasting_stores()]
    dashboard.layout = shell.layout(stores)
    prefix = dashboard.config.routes_pathname_prefix
    dashboard.server.register_blueprint(api, url_prefix=f"{prefix}api/v1")
    return dashboard


app = build()
server = app.server

if __name__ == "__main__":
    serving.serve(server, serving.DEFAULT_HOST, serving.DEFAULT_PORT)
