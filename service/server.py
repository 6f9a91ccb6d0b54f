"""Serves a WSGI application: with gunicorn, or with a threaded server where that does not run."""

import errno
import importlib.util
import logging
import os
import socket
from typing import Any

from flask import Flask
from werkzeug.serving import run_simple

from solvers.errors import InputError

log = logging.getLogger("epiecon")

DEFAULT_HOST = "127.0.0.1"
DEFAULT_PORT = 8050


def check_address(host: str, port: int) -> None:
    """Fail now, in words, rather than after compiling."""
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        socket.create_server((host, port), family=family).close()
    except OSError as error:
        hint = " Choose another with --port." if error.errno == errno.EADDRINUSE else ""
        reason = (error.strerror or str(error)).partition(" (while")[0]
        raise InputError(f"Cannot listen on {host}, port {port}: {reason}.{hint}") from None


def serve(application: Flask, host: str, port: int) -> None:
    address = f"[{host}]:{port}" if ":" in host else f"{host}:{port}"
    log.info("epiecon is at http://%s/ (Ctrl+C stops it)", address)
    if hasattr(os, "fork") and importlib.util.find_spec("gunicorn"):
        _run_gunicorn(application, address)
    else:
        logging.getLogger("werkzeug").setLevel(logging.ERROR)
        run_simple(host, port, application, threaded=True)


def _run_gunicorn(application: Flask, address: str) -> None:
    from gunicorn.app.base import BaseApplication

    options = {
        "bind": address,
        "workers": min(max(os.cpu_count() or 1, 2), 4),
        "worker_class": "gthread",
        "threads": 8,
        "preload_app": True,
        "control_socket_disable": True,
        "limit_request_line": 8190,
        "graceful_timeout": 5,
        "loglevel": "warning",
    }

    class Server(BaseApplication):
        def load_config(self) -> None:
            for name, value in options.items():
                self.cfg.set(name, value)

        def load(self) -> Any:
            return application

    Server().run()
