"""Where the server's log goes."""

import logging


def log_to_standard_error() -> None:
    log = logging.getLogger("epiecon")
    if not log.handlers:
        handler = logging.StreamHandler()
        handler.setFormatter(logging.Formatter("%(asctime)s %(message)s", "%Y-%m-%d %H:%M:%S"))
        log.addHandler(handler)
        log.setLevel(logging.INFO)
